# In the repository's settings, set the variables TRIBO_REPOSITORY and TRIBO_COMMIT to your copy of tribo.
# Once the solver is signed off, commit records/signoffs and allowed_signers, and add a step `tribo verify`.
name: Validate

on: [push, pull_request]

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
      - run: pip install "git+${{ vars.TRIBO_REPOSITORY }}@${{ vars.TRIBO_COMMIT }}"
      - run: tribo validate
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: report
          path: reports
