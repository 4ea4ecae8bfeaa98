"""What the routes share. Names in a request are looked up in lists of our own, and never used as paths."""

from __future__ import annotations

import json
from pathlib import Path

from fastapi import HTTPException, Request

from tribo.api.catalogue import describe_datasets
from tribo.cases.library import Library
from tribo.errors import InputError, quoted
from tribo.files import not_too_deep
from tribo.harness.records.scope import Scope
from tribo.harness.signoff.store import signoff_folders
from tribo.service import scopes
from tribo.service.documents import Document
from tribo.service.guard import body_of
from tribo.service.history import Filters, RunHistory
from tribo.service.jobs import Jobs
from tribo.service.pool import Pool
from tribo.service.reports import Reports
from tribo.service.settings import Settings
from tribo.service.store import Store


class Service:
    """Each kind of work has its own workers, so that none waits for another."""

    def __init__(self, settings: Settings):
        self.settings = settings
        self.library = Library(settings.reference)
        self.datasets = {entry["name"]: entry for entry in describe_datasets(settings.reference)}
        self.store = Store(settings.records)
        self.history = RunHistory(self.store)
        self.reports = Reports(self.store, settings.record_seconds)
        self.jobs = Jobs(settings, self.store)
        self.solvers = Pool(size=4, waiting=32, seconds=settings.seconds)
        self.judges = Pool(size=2, waiting=200, seconds=settings.seconds)
        self.submissions = Pool(size=2, waiting=16, seconds=settings.record_seconds)
        self.assessors = Pool(size=2, waiting=8, seconds=settings.record_seconds)
        self.verifiers = Pool(size=1, waiting=32, seconds=settings.record_seconds)

    async def close(self) -> None:
        for part in (
            self.jobs,
            self.reports,
            self.solvers,
            self.judges,
            self.submissions,
            self.assessors,
            self.verifiers,
        ):
            await part.close()
        self.history.close()

    def dataset(self, name: str) -> str:
        if self.datasets.get(name, {}).get("form") != "dataset":
            raise HTTPException(404, f"{quoted(name)} is not a dataset with results to fill in")
        return name

    def run(self, run_id: str) -> Path:
        path = self.store.path(run_id)
        if path is None:
            raise HTTPException(404, f"there is no run {quoted(run_id)}")
        return path

    def runs(self, filters: Filters, offset: int, limit: int) -> Document:
        page = self.history.runs(filters, offset, limit)
        return page | {
            "runs": [run | {"withdrawn": self.store.withdrawal(run["id"])} for run in page["runs"]]
        }

    def scope(self, name: str) -> Scope:
        if (found := scopes.known(self.settings).get(name)) is None:
            raise HTTPException(404, f"there is no scope {quoted(name)}")
        return found

    def signoff(self, name: str) -> Path:
        for folder in signoff_folders(self.settings.records / "signoffs"):
            if folder.resolve().name == name:
                return folder
        raise HTTPException(404, f"there is no sign-off {quoted(name)}")

    async def json_object(self, request: Request) -> Document:
        try:
            content = not_too_deep(json.loads(await body_of(request, self.settings.max_json) or b"{}"))
            json.dumps(content, ensure_ascii=False).encode()  # a lone surrogate could not be echoed
        except (ValueError, RecursionError) as error:
            raise InputError(f"is not JSON: {error}", field="body") from None
        if not isinstance(content, dict):
            raise InputError("must be a JSON object", field="body")
        return content
