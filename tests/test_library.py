"""Finding the suites, and dealing their pages out to the workers."""

import pkgutil

import pytest

import tribo.cases
from tribo.cases.batches import batches
from tribo.cases.discovery import all_suites, suites_in
from tribo.cases.library import Library


def test_reading_the_source_finds_what_importing_it_does():
    modules = [module.name for module in pkgutil.walk_packages(tribo.cases.__path__, "tribo.cases.")]
    imported = [(module, s.name, s.model, s.title) for module in modules for s in suites_in(module)]
    assert sorted(all_suites()) == sorted(imported)


@pytest.mark.parametrize("workers", [2, 8, 1024])
def test_each_page_is_in_one_batch(workers):
    work = list(Library().entries.values())
    dealt = list(batches(work, workers))
    assert sorted(entry.name for batch in dealt for entry in batch) == sorted(entry.name for entry in work)
    assert len(dealt) >= min(2 * workers, len(work))
