"""Runs: sending them, starting them, and their history."""

import re
from datetime import date
from typing import Annotated, Any

from fastapi import APIRouter, Depends, HTTPException, Query, Request
from fastapi.responses import FileResponse

from tribo.api.baseline import diff
from tribo.errors import InputError, quoted
from tribo.harness.records.record import RunOutcome, load_record
from tribo.harness.records.stored import now, parse
from tribo.service import schemas, tasks
from tribo.service.documents import Document, run_document
from tribo.service.guard import body_of
from tribo.service.history import Filters
from tribo.service.settings import MAX_RECORD
from tribo.service.state import Service
from tribo.service.store import Receipt, Withdrawal

_TABLE_SECONDS, _RECORD_SECONDS = 30, 120  # for an upload to arrive
Words = Annotated[str, Query(max_length=200)]
Limit = Annotated[int, Query(ge=1, le=1000)]


def _naming(solver: Words = "", version: Words = "") -> dict[str, str]:
    return {key: text.strip() for key, text in (("name", solver), ("version", version)) if text.strip()}


def _filters(
    solver: str = "",
    version: str = "",
    model: str = "",
    sender: str = "",
    outcome: RunOutcome | None = None,
    since: date | None = None,
    until: date | None = None,
) -> Filters:
    days = {name: day.isoformat() for name, day in (("since", since), ("until", until)) if day}
    return {
        "solver": solver,
        "version": version,
        "model": model,
        "sender": sender,
        "outcome": outcome,
        **days,
    }


Naming = Annotated[dict[str, str], Depends(_naming)]
Filtered = Annotated[Filters, Depends(_filters)]


def add(api: APIRouter, service: Service) -> None:
    for part in (_sending, _starting, _reading):
        part(api, service)


def _sending(api: APIRouter, service: Service) -> None:
    settings = service.settings

    async def file_of(request: Request, limit: int, seconds: float) -> bytes:
        if request.headers.get("content-type", "").startswith("multipart/"):
            raise HTTPException(415, "send the file itself as the body, not a form: curl --data-binary @FILE")
        return await body_of(request, limit, seconds)

    @api.post("/datasets/{name}/results", status_code=201, openapi_extra=schemas.RESULTS_BODY)
    async def submit_results(
        name: str, request: Request, naming: Naming, filename: Words = "results", label: Words = ""
    ) -> Document:
        """Judge a table, sent as the body itself, and store the record. `filename` is only a label."""
        return await take(request, (service.dataset(name), None), naming, filename, label)

    @api.post("/results", status_code=201, openapi_extra=schemas.RESULTS_BODY)
    async def submit_any_results(
        request: Request, naming: Naming, scope: Words = "", filename: Words = "results", label: Words = ""
    ) -> Document:
        """The same for a scope's workbook. With no `scope`, the file's dataset or scope is recognised."""
        return await take(request, (None, service.scope(scope) if scope else None), naming, filename, label)

    async def take(
        request: Request, asked: tuple[Any, Any], naming: Naming, filename: str, label: str
    ) -> Document:
        data = await file_of(request, settings.max_body, _TABLE_SECONDS)
        receipt = Receipt(sender=request.state.user.name, how="uploaded", label=label)
        filename = re.split(r"[\\/]", filename)[-1] or "results"
        pool = service.judges if asked[0] else service.submissions  # drawing a scope's cases takes longer
        return await pool.call(tasks.take_table, settings, asked, filename, data, naming, receipt)

    @api.post("/runs/{run_id}/withdrawal", status_code=201)
    async def withdraw_run(run_id: str, request: Request) -> Document:
        """Mark a run as a mistake, with a `reason`. Where there are no tokens, `by` says who."""
        service.run(run_id)
        if service.store.withdrawal(run_id):
            raise HTTPException(409, "this run has been withdrawn already")
        given = await service.json_object(request)
        if not (by := request.state.user.name or given.get("by")):
            raise InputError("is missing: say who withdraws it", field="by")
        fields = {
            "format": 1,
            "type": "tribo-withdrawal",
            "by": by,
            "reason": given.get("reason"),
            "when": now(),
        }
        service.store.withdraw(run_id, parse(fields, Withdrawal, "withdrawal", None))
        return {"withdrawn": service.store.withdrawal(run_id)}

    @api.post("/submissions", status_code=201, openapi_extra=schemas.RECORD_BODY)
    async def submit_record(request: Request, naming: Naming, label: Words = "") -> Document:
        """Judge the numbers of a run record again, and store the result if the record agrees with it."""
        data = await file_of(request, MAX_RECORD, _RECORD_SECONDS)
        receipt = Receipt(sender=request.state.user.name, how="submitted", label=label)
        return await service.submissions.call(tasks.take_record, settings, data, naming, receipt)


def _starting(api: APIRouter, service: Service) -> None:
    @api.post("/runs", status_code=202, openapi_extra=schemas.RUN_BODY)
    async def start_run(request: Request) -> Document:
        """Queue a validation of the built-in solvers, and return the job to poll."""
        options = []
        for key, names in (await service.json_object(request)).items():
            if key not in ("only", "models"):
                cause = 'is not taken: a run has only "only" and "models"; send a record to /api/submissions'
                raise InputError(cause, field=quoted(key))
            known = list(service.datasets if key == "only" else service.library.model_names)
            if not isinstance(names, list) or any(name not in known for name in names):
                raise InputError(f"must be a list of names from: {', '.join(known)}", field=key)
            for name in dict.fromkeys(names):
                service.library.model(
                    service.datasets[name]["model"] if key == "only" else name
                ).require_solver()
                options.append(f"--{key.removesuffix('s')}={name}")
        return service.jobs.start(options, request.state.user.name)

    @api.get("/jobs/{job_id}")
    async def read_job(job_id: str) -> Document:
        """A job is queued, running, failed, or done with the id of its run."""
        if job_id not in service.jobs.states:
            raise HTTPException(
                404, f"there is no job {quoted(job_id)}; jobs do not outlive a restart, but runs do"
            )
        return service.jobs.states[job_id]


def _reading(api: APIRouter, service: Service) -> None:
    @api.get("/runs")
    def list_runs(filters: Filtered, offset: Annotated[int, Query(ge=0)] = 0, limit: Limit = 100) -> Document:
        """Stored runs and submissions, newest first. `since` and `until` are days, in UTC, and count."""
        return service.runs(filters, min(offset, 2**62), limit)

    @api.get("/filters")
    def list_filters() -> dict[str, list[str]]:
        """The solvers, versions, models and senders in the history."""
        return service.history.choices()

    @api.get("/errors")
    def list_errors(filters: Filtered, limit: Limit = 100) -> Document:
        """Each output's error over the last `limit` runs that the filters leave, oldest first."""
        return {"series": service.history.errors(filters, limit)}

    @api.get("/runs/{run_id}")
    def read_run(run_id: str) -> Document:
        """A run's outcome, what is missing from it, each output's error, and its checks."""
        found = run_document(run_id, load_record(service.run(run_id)), service.store.receipt(run_id))
        return found | {"withdrawn": service.store.withdrawal(run_id)}

    @api.get("/runs/{run_id}/record", response_class=FileResponse)
    def download_record(run_id: str) -> FileResponse:
        """The stored record, byte for byte."""
        return FileResponse(service.run(run_id), filename=f"{run_id}.json")

    @api.get("/runs/{old}/compare/{new}")
    def compare_runs(old: str, new: str) -> Document:
        """What moved between two runs."""
        return {"changes": [change.model_dump() for change in diff(service.run(old), service.run(new))]}
