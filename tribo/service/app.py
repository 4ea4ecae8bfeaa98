"""The application: its guard, its errors, its pages and the built site."""

from __future__ import annotations

import mimetypes
import sys
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from importlib import metadata
from pathlib import Path

from fastapi import APIRouter, FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import RedirectResponse
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException
from starlette.responses import Response
from starlette.types import Scope

from tribo.errors import InputError, NotWritten, TriboError
from tribo.service import views
from tribo.service.guard import Guard
from tribo.service.routes import running, scoping, signing, solving
from tribo.service.settings import Settings
from tribo.service.state import Service
from tribo.service.tokens import Gate

# Python asks the Windows registry, where .js may be text/plain; a browser then runs no script.
_MEDIA_TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".html": "text/html",
    ".json": "application/json",
    ".svg": "image/svg+xml",
    ".png": "image/png",
}


class _Site(StaticFiles):
    """The site may be built, or rebuilt, while the service runs."""

    async def check_config(self) -> None:
        pass

    async def get_response(self, path: str, scope: Scope) -> Response:
        if not Path(str(self.directory), "index.html").is_file():
            raise HTTPException(
                404, "no site has been built yet: start a validation run from the history page"
            )
        return await super().get_response(path, scope)


def create_app(settings: Settings) -> FastAPI:
    for suffix, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, suffix)
    gate, service = Gate(settings.tokens, settings.token), Service(settings)

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        yield
        await service.close()

    # The stock documentation pages load their scripts from another site, so only the schema is served.
    app = FastAPI(
        title="tribo",
        version=metadata.version("tribo"),
        servers=[{"url": "."}],
        docs_url=None,
        redoc_url=None,
        lifespan=lifespan,
    )
    app.add_middleware(Guard, settings=settings, gate=gate)
    api = APIRouter()
    for routes in (solving, scoping, running, signing):
        routes.add(api, service)
    app.include_router(api, prefix="/api")

    @app.get("/site", include_in_schema=False)
    @app.get("/reports/{run_id}", include_in_schema=False)
    def folder(request: Request) -> Response:
        return RedirectResponse(f"{request.scope['path']}/")

    @app.get("/reports/{run_id}/{path:path}", include_in_schema=False)
    async def report(run_id: str, path: str, request: Request) -> Response:
        files = StaticFiles(directory=await service.reports.site(service.run(run_id)), html=True)
        return await files.get_response(path, request.scope)

    views.add(app)
    app.mount("/site", _Site(directory=settings.reports / "site", html=True, check_dir=False))
    app.mount("/", StaticFiles(directory=Path(__file__).with_name("static")))

    @app.exception_handler(TriboError)
    def refused(request: Request, error: TriboError) -> Response:
        if isinstance(error, NotWritten):  # the fault is the service's, and its paths are its own
            print(f"tribo: {error}", file=sys.stderr)
            return views.error(
                request, 507, {"error": f"nothing was stored, as the service's file {error.cause}"}
            )
        field = error.field if isinstance(error, InputError) else None
        return views.error(
            request, 422, {"error": str(error), "field": field, "exit_status": error.exit_status}
        )

    @app.exception_handler(RequestValidationError)
    def malformed(request: Request, error: RequestValidationError) -> Response:
        first = error.errors()[0]
        return refused(request, InputError(first["msg"], field=str(first["loc"][-1])))

    @app.exception_handler(HTTPException)
    def failed(request: Request, error: HTTPException) -> Response:
        return views.error(request, error.status_code, {"error": error.detail}, error.headers)

    return app
