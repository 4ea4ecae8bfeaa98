"""The HTTP API. Names in a request are looked up in lists of our own, and never used as paths."""

import json
import re
from pathlib import Path
from typing import Annotated, Any, Literal

from fastapi import APIRouter, HTTPException, Query, Request
from fastapi.responses import FileResponse, Response

from tribo.api import signoff
from tribo.api.baseline import diff
from tribo.api.catalogue import describe_datasets, describe_model
from tribo.cases.library import Library
from tribo.errors import InputError, quoted
from tribo.harness.datasets.template import template
from tribo.harness.records.record import load_record
from tribo.harness.signoff.store import Standing
from tribo.service import schemas, tasks
from tribo.service.guard import body_of
from tribo.service.jobs import Jobs
from tribo.service.pool import Pool
from tribo.service.settings import Settings
from tribo.service.store import Store
from tribo.solvers.catalogue import MODULES, model_named
from tribo.tables import csv_line
from tribo.tables.write import workbook

Document = dict[str, Any]
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


class Service:
    """Solves and submissions have separate workers, so that neither waits for the other."""

    def __init__(self, settings: Settings):
        self.settings = settings
        self.library = Library(settings.reference)
        self.datasets = {entry["name"]: entry for entry in describe_datasets(settings.reference)}
        self.store = Store(settings.records)
        self.jobs = Jobs(settings, self.store)
        self.solvers = Pool(4, 32, settings.seconds)
        self.judges = Pool(2, 200, settings.seconds)

    async def close(self) -> None:
        for part in (self.jobs, self.solvers, self.judges):
            await part.close()

    def dataset(self, name: str) -> str:
        if self.datasets.get(name, {}).get("form") != "dataset":
            raise HTTPException(404, f"{quoted(name)} is not a dataset with results to fill in")
        return name

    def run(self, run_id: str) -> Path:
        path = self.store.path(run_id)
        if path is None:
            raise HTTPException(404, f"there is no run {quoted(run_id)}")
        return path

    def standings(self) -> list[Standing]:
        settings = self.settings
        return signoff.verify(settings.records / "signoffs", settings.allowed_signers, settings.reference)

    def standing(self, name: str) -> Standing:
        for found in self.standings():
            if found.name == name:
                return found
        raise HTTPException(404, f"there is no sign-off {quoted(name)}")

    async def json_object(self, request: Request) -> Document:
        try:
            content = json.loads(await body_of(request, self.settings.max_json) or b"{}")
            json.dumps(content, ensure_ascii=False).encode()  # a lone surrogate could not be echoed
        except (ValueError, RecursionError) as error:
            raise InputError(f"is not JSON: {error}", field="body") from None
        if not isinstance(content, dict):
            raise InputError("must be a JSON object", field="body")
        return content


def router(service: Service) -> APIRouter:
    api = APIRouter()
    for add in (_solving, _running, _signing):
        add(api, service)
    return api


def _solving(api: APIRouter, service: Service) -> None:
    settings = service.settings

    @api.get("/models")
    def list_models() -> list[Document]:
        """Each model's inputs and outputs."""
        return [describe_model(model_named(name)) for name in MODULES]

    @api.get("/datasets")
    def list_datasets() -> list[Document]:
        """Datasets, which have templates, and suites, which do not."""
        return list(service.datasets.values())

    @api.post("/solve", openapi_extra=schemas.solve_body())
    async def solve(request: Request) -> Document:
        """Solve a design given as an input file's keys. Values come back in coherent SI."""
        keys = await service.json_object(request)
        return await service.solvers.call(tasks.solve, keys, settings.max_refinement)

    @api.get("/datasets/{name}/template", response_class=Response)
    def download_template(
        name: str, units: Literal["si", "us"] = "si", format: Literal["csv", "xlsx"] = "csv"
    ) -> Response:
        """The inputs to run, with empty result columns."""
        headings, rows = template(service.library.dataset(service.dataset(name)), units)
        headers = {"content-disposition": f'attachment; filename="{name}.{format}"'}
        if format == "xlsx":
            return Response(workbook(headings, rows), media_type=_XLSX, headers=headers)
        return Response(
            csv_line(headings) + "".join(map(csv_line, rows)), media_type="text/csv", headers=headers
        )

    @api.post("/datasets/{name}/results", status_code=201, openapi_extra=schemas.RESULTS_BODY)
    async def submit_results(
        name: str, request: Request, filename: Annotated[str, Query(max_length=200)] = "results"
    ) -> Document:
        """Judge a table, sent as the body itself, and store the record. `filename` is only a label."""
        service.dataset(name)
        if request.headers.get("content-type", "").startswith("multipart/"):
            raise HTTPException(415, "send the file itself as the body, not a form: curl --data-binary @FILE")
        data = await body_of(request, settings.max_body)
        label = re.split(r"[\\/]", filename)[-1] or "results"
        return await service.judges.call(
            tasks.submit, settings.records, settings.reference, name, label, data
        )


def _running(api: APIRouter, service: Service) -> None:
    @api.post("/runs", status_code=202, openapi_extra=schemas.RUN_BODY)
    async def start_run(request: Request) -> Document:
        """Queue a validation of the built-in solvers, and return the job to poll."""
        options = []
        for key, names in (await service.json_object(request)).items():
            if key not in ("only", "models"):
                raise InputError('is not taken: a run has only "only" and "models"', field=quoted(key))
            known = list(service.datasets if key == "only" else MODULES)
            if not isinstance(names, list) or any(name not in known for name in names):
                raise InputError(f"must be a list of names from: {', '.join(known)}", field=key)
            options += [f"--{key.removesuffix('s')}={name}" for name in dict.fromkeys(names)]
        return service.jobs.start(options)

    @api.get("/jobs/{job_id}")
    async def read_job(job_id: str) -> Document:
        """A job is queued, running, failed, or done with the id of its run."""
        if job_id not in service.jobs.states:
            raise HTTPException(
                404, f"there is no job {quoted(job_id)}; jobs do not outlive a restart, but runs do"
            )
        return service.jobs.states[job_id]

    @api.get("/runs")
    def list_runs(
        offset: Annotated[int, Query(ge=0)] = 0, limit: Annotated[int, Query(ge=1, le=1000)] = 100
    ) -> Document:
        """Stored runs and submissions, newest first."""
        ids = service.store.ids()
        return {
            "total": len(ids),
            "runs": [service.store.summary(run_id) for run_id in ids[offset : offset + limit]],
        }

    @api.get("/runs/{run_id}")
    def read_run(run_id: str) -> Document:
        """A run's outcome and checks."""
        return tasks.run_document(run_id, load_record(service.run(run_id)))

    @api.get("/runs/{run_id}/record", response_class=FileResponse)
    def download_record(run_id: str) -> FileResponse:
        """The stored record, byte for byte."""
        return FileResponse(service.run(run_id), filename=f"{run_id}.json")

    @api.get("/runs/{old}/compare/{new}")
    def compare_runs(old: str, new: str) -> Document:
        """What moved between two runs."""
        return {"changes": [change.model_dump() for change in diff(service.run(old), service.run(new))]}


def _signing(api: APIRouter, service: Service) -> None:
    @api.get("/signoffs")
    def list_signoffs() -> list[Document]:
        """Each sign-off, with its standing today."""
        return [found.document() for found in service.standings()]

    @api.get("/signoffs/{name}")
    def read_signoff(name: str) -> Document:
        """One sign-off, with its standing today."""
        return service.standing(name).document()

    @api.get("/signoffs/{old}/compare/{new}")
    def compare_signoffs(old: str, new: str) -> Document:
        """What differs between two sign-offs: the files that they bind, their terms, and their runs."""
        before, after = service.standing(old), service.standing(new)
        if before.signoff is None or after.signoff is None or "tampered" in (before.status, after.status):
            raise HTTPException(409, "a sign-off that has been tampered with cannot be compared")
        terms = [s.model_dump(mode="json", exclude={"bindings"}) for s in (before.signoff, after.signoff)]
        folder = service.settings.records / "signoffs"
        return {
            "bindings": before.signoff.bindings.differences(after.signoff.bindings),
            "terms": {
                key: [value, terms[1][key]] for key, value in terms[0].items() if value != terms[1][key]
            },
            "changes": [change.model_dump() for change in diff(folder / before.name, folder / after.name)],
        }
