"""Where the files that ship with the package are: inside it in a wheel, beside it in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
ROOT = PACKAGE / "_shipped" if (PACKAGE / "_shipped").is_dir() else PACKAGE.parent
REFERENCE = ROOT / "reference"
MANUAL = ROOT / "docs"
EXAMPLES = ROOT / "examples"
SITE_CONFIG = ROOT / "mkdocs.yml"
BASELINE = ROOT / "reports" / "baseline.json"
CHECKED = ROOT / "reports" / "checked"  # for each model, the designs that its solver was checked at
