"""The journal bearing: plain, lobed or with tilting pads. Start at `solve`, then `steady_state`."""
