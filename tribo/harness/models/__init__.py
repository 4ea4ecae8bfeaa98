"""Users' own models, requirements and properties, read from a reference folder as data."""
