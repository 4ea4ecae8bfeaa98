"""Reading sign-offs. No request can sign: keys stay with their owners."""

import asyncio
from urllib.parse import quote

from fastapi import APIRouter, HTTPException
from fastapi.responses import Response

from tribo.service import signoffs
from tribo.service.documents import Document
from tribo.service.state import Service

_TEAM_RUNS = 1000  # the newest


def add(api: APIRouter, service: Service) -> None:
    settings, call = service.settings, service.verifiers.call

    @api.get("/signoffs")
    async def list_signoffs() -> list[Document]:
        """Each sign-off, with its standing today."""
        folder = settings.records / "signoffs"
        return await call(signoffs.listing, settings, folder) if folder.is_dir() else []

    @api.get("/signoffs/{name}")
    async def read_signoff(name: str) -> Document:
        """One sign-off: its standing today, its scope, its findings and each output's error."""
        return await call(signoffs.details, settings, service.signoff(name))

    @api.get("/signoffs/{name}/run")
    async def read_signed_run(name: str) -> Document:
        """The run that was signed."""
        if (found := await call(signoffs.signed_run, settings, service.signoff(name))) is None:
            raise HTTPException(409, "a sign-off that has been tampered with has no run to show")
        return found

    @api.get("/team")
    async def read_team() -> list[Document]:
        """Each solver and version against each scope: its outcome, who has signed, and what is next."""
        runs = (await asyncio.to_thread(service.runs, {}, 0, _TEAM_RUNS))["runs"]
        return await call(signoffs.team, settings, [run for run in runs if not run["withdrawn"]])

    @api.get("/signoffs/{name}/dossier", response_class=Response)
    async def download_dossier(name: str) -> Response:
        """The signed run's evidence, and this signature with its standing today, as a PDF."""
        pdf = await call(signoffs.dossier, settings, service.signoff(name))
        if pdf is None:
            raise HTTPException(409, "a sign-off that has been tampered with has no dossier")
        disposition = f"attachment; filename*=utf-8''{quote(name)}-dossier.pdf"
        return Response(pdf, media_type="application/pdf", headers={"content-disposition": disposition})

    @api.get("/signoffs/{old}/compare/{new}")
    async def compare_signoffs(old: str, new: str) -> Document:
        """What differs between two sign-offs: the files that they bind, their terms, and their runs."""
        found = await call(signoffs.differences, settings, service.signoff(old), service.signoff(new))
        if found is None:
            raise HTTPException(409, "a sign-off that has been tampered with cannot be compared")
        return found
