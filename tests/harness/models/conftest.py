import shutil

import pytest


@pytest.fixture
def slider(work, root):
    """The example's folder, as the working folder. Gives its model.toml."""
    shutil.copytree(root / "examples/own-model", work, dirs_exist_ok=True)
    return work / "slider/model.toml"
