"""How far a result can be trusted: scope, accuracy, envelope, coverage and findings."""
