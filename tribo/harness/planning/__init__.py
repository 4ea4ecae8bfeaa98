"""The test plan: every check that is owed, listed before the solver under test is called."""
