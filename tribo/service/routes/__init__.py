"""The HTTP API under /api. Each module adds its own routes."""
