"""The dataset format, and templates for results."""
