"""The pages, and the HTTP API under /api. Each module adds its own routes."""
