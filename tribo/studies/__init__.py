"""Jobs that solve a design, call a solver many times, or read a user's data."""
