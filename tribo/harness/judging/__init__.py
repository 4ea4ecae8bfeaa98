"""From answers to verdicts: comparison, suites, diagnosis and the runner."""
