import pytest

import tribo
from tribo.api.starter import copy_examples


def test_the_examples_are_copied_and_run(work):
    count = copy_examples(work)
    assert count == sum(path.is_file() for path in (work / "examples").rglob("*"))
    assert (work / "examples/own-model/legacy/slider.f90").is_file()
    assert tribo.solve("examples/journal.toml").value("load", "lbf") == pytest.approx(947)


def test_a_folder_of_examples_is_left_as_it_is(work):
    (work / "examples").mkdir()
    with pytest.raises(tribo.InputError, match="already exists"):
        copy_examples(work)
    assert list((work / "examples").iterdir()) == []
