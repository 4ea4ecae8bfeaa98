"""The run record, the baseline, hashes, and what all stored formats share."""
