"""Models, datasets, templates and solves: all that stores nothing."""

from typing import Literal

from fastapi import APIRouter, Request
from fastapi.responses import Response

from tribo.api.catalogue import describe_model
from tribo.harness.datasets.template import template
from tribo.service import designs, schemas, tasks
from tribo.service.documents import Document
from tribo.service.state import Service
from tribo.tables import csv_line
from tribo.tables.write import workbook

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def add(api: APIRouter, service: Service) -> None:
    models = [service.library.model(name) for name in service.library.model_names]

    @api.get("/me")
    def read_user(request: Request) -> Document:
        """The name of the request's token, and whether it is read-only."""
        return vars(request.state.user)

    @api.get("/models")
    def list_models() -> list[Document]:
        """Each model's inputs and outputs."""
        return [describe_model(model) for model in models]

    @api.get("/datasets")
    def list_datasets() -> list[Document]:
        """Datasets, which have templates, and suites, which do not."""
        return list(service.datasets.values())

    @api.post("/solve", openapi_extra=schemas.solve_body(models))
    async def solve(request: Request) -> Document:
        """Solve a design given as an input file's keys. Values are coherent SI; `trust` has its standing."""
        return await service.solvers.call(tasks.solve, service.settings, await service.json_object(request))

    @api.get("/datasets/{name}/template", response_class=Response)
    def download_template(
        name: str, units: Literal["si", "us"] = "si", format: Literal["csv", "xlsx"] = "csv"
    ) -> Response:
        """The inputs to run, with empty result columns."""
        headings, rows = template(service.library.dataset(service.dataset(name)), units)
        headers = {"content-disposition": f'attachment; filename="{name}.{format}"'}
        if format == "xlsx":
            return Response(workbook(headings, rows), media_type=XLSX, headers=headers)
        return Response(
            csv_line(headings) + "".join(map(csv_line, rows)), media_type="text/csv", headers=headers
        )

    @api.get("/forms")
    def list_forms() -> list[Document]:
        """The design page's form, for each model that has a built-in solver."""
        return [designs.form(model) for model in models if model.solver]

    @api.post("/sheet", response_model=None, openapi_extra=schemas.solve_body(models))
    async def make_sheet(
        request: Request, units: Literal["si", "us"] = "si", format: Literal["json", "html", "pdf"] = "json"
    ) -> Document | Response:
        """A design's calculation sheet. With `tolerances` or `limits` among its keys, it is assessed."""
        keys = await service.json_object(request)
        made = await service.assessors.call(designs.sheet, service.settings, keys, units, format)
        headers = {"content-disposition": f'attachment; filename="sheet.{format}"'}
        media = "application/pdf" if format == "pdf" else "text/html"
        return made if format == "json" else Response(made, media_type=media, headers=headers)
