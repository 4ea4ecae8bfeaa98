# `tribo validate` writes the pages, and builds them with a copy of this file whose navigation also lists the
# run's datasets. No plugin but search, so that Zensical builds it too; no request leaves the site.
site_name: tribo
site_description: Validation report for tribology solvers
docs_dir: reports/pages
site_dir: site
use_directory_urls: false  # so that the site opens from a folder, with no server

theme:
  name: material
  font: false
  icon:
    logo: material/cog-outline
  features: [navigation.tabs, navigation.indexes, navigation.prune, navigation.top, content.code.copy]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: blue grey
      accent: blue
      toggle: {icon: material/weather-night, name: Switch to dark}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: blue grey
      accent: blue
      toggle: {icon: material/weather-sunny, name: Switch to light}

plugins: [search]
extra:
  polyfills: [manual/assets/folder-search.js]
extra_javascript: [manual/assets/units.js, manual/assets/site.js]
extra_css: [manual/assets/site.css]
markdown_extensions:
  - admonition
  - attr_list
  - md_in_html
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {toc_depth: 2}

nav:
  - Summary: index.md
  - Findings:
      - findings.md
      - Errata: errata.md
      - This run: run.md
  - Manual:
      - manual/index.md
      - Tutorials:
          - manual/tutorials/verify.md
          - manual/tutorials/sign-off.md
          - manual/tutorials/design.md
          - manual/tutorials/old-program.md
      - Checking:
          - manual/verdicts.md
          - manual/scopes.md
          - manual/own-solver.md
          - manual/solver-files.md
          - manual/datasets.md
          - manual/own-model.md
          - manual/compare.md
          - manual/regression.md
          - manual/signoffs.md
          - manual/signoff-administration.md
          - manual/service.md
          - manual/publishing.md
      - Designing:
          - manual/assess.md
          - manual/sweeps.md
          - manual/convergence.md
          - manual/fitting.md
          - manual/export.md
          - manual/gear-analyses.md
      - Models:
          - manual/models/squeeze-film.md
          - manual/models/journal.md
          - manual/models/journal-evidence.md
          - manual/models/gear.md
          - manual/models/spherical-pad.md
          - manual/models/face-seal.md
          - manual/models/oil.md
          - manual/models/film.md
      - Reference:
          - manual/units.md
          - manual/tables.md
          - manual/formats.md
          - manual/api.md
          - manual/performance.md
          - manual/extending.md
