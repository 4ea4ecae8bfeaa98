# Validates on every push and pull request. On main, it deploys the report to GitHub Pages even when a check
# fails, so that the site never shows an older pass; the workflow still fails.
name: Validate and publish

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  validate:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    outputs:
      built: ${{ steps.site.outcome }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: pip install --constraint constraints.txt .
      - run: tribo validate
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: run-record
          path: |
            reports/run.json
            reports/junit.xml
      - id: site
        if: ${{ !cancelled() && hashFiles('reports/site/index.html') != '' }}
        uses: actions/upload-pages-artifact@v5
        with:
          path: reports/site

  deploy:
    needs: validate
    if: ${{ !cancelled() && needs.validate.outputs.built == 'success' && github.ref == 'refs/heads/main' }}
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.pages.outputs.page_url }}
    steps:
      - id: pages
        uses: actions/deploy-pages@v5
