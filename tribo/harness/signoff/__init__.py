"""A sign-off's statement, its store and its signature."""
