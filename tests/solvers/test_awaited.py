"""The empty datasets of the gas and gear rigs work once a row is typed in."""

import shutil

import pytest

import tribo

ROWS = {
    "yamanami": "0,10,5,1.8e-5,100,66,50,7e5,5400",
    "kahraman-blankenship": "50,50,70.5,0.0074,0.0074,300,0.1,270,0.02,200,2000,1.1,2",
    "wong-stewart-rohlik": "3,100,0.65,0.5,0.5,25,40,1.8e-5,100,66,30000,20,12,20",
}


@pytest.mark.parametrize("name", ROWS)
def test_a_row_is_run_as_a_measurement(name, root, tmp_path):
    folder = shutil.copytree(root / "reference" / "awaited" / name, tmp_path / name)
    with (folder / "table.csv").open("a", encoding="utf-8") as table:
        table.write(ROWS[name] + "\n")
    checks = tribo.validate(only=[name], reference=[tmp_path], baseline=False, jobs=1).checks
    assert {(check.origin, check.computed is not None) for check in checks} == {("measurement", True)}
