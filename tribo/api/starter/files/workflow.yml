# Put the git URL and the commit of your copy of tribo under `env`. They stand here, and not in the
# repository's settings, because a pull request from a fork is given no settings.
# Once the solver is signed off, commit records/signoffs and allowed_signers, and add a step `tribo verify`.
name: Validate

on: [push, pull_request]

env:
  TRIBO_REPOSITORY: ""
  TRIBO_COMMIT: ""

permissions:
  contents: read

jobs:
  validate:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: pip install "git+${TRIBO_REPOSITORY:?set it in this file}@${TRIBO_COMMIT:?set it in this file}"
      - run: tribo validate
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: report
          path: reports
