"""Scopes, and their workbooks."""

from typing import Literal

from fastapi import APIRouter, Request
from fastapi.responses import Response

from tribo.service import schemas, scopes
from tribo.service.documents import Document
from tribo.service.guard import body_of
from tribo.service.routes.solving import XLSX
from tribo.service.state import Service


def add(api: APIRouter, service: Service) -> None:
    settings = service.settings

    @api.get("/scopes")
    def list_scopes() -> list[Document]:
        """The scopes in records/scopes."""
        return [scopes.described(*one) for one in scopes.known(settings).items()]

    @api.post("/scopes", status_code=201, openapi_extra=schemas.RESULTS_BODY)
    async def add_scope(request: Request) -> Document:
        """Keep the scope file that is sent as the body. It may name no reference_solver."""
        return await service.judges.call(scopes.keep, settings, await body_of(request, settings.max_json))

    @api.get("/scopes/{name}/template", response_class=Response)
    async def download_workbook(name: str, units: Literal["si", "us"] = "si") -> Response:
        """The workbook of all that the scope asks."""
        book = await service.submissions.call(scopes.workbook, settings, service.scope(name), units)
        return Response(
            book, media_type=XLSX, headers={"content-disposition": 'attachment; filename="scope.xlsx"'}
        )
