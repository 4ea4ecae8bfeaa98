"""The HTTP API, under /api. Each module adds its routes to a router."""
