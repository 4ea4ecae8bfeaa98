"""The one judge: from a plan and its answers to verdicts, and to the run record."""
