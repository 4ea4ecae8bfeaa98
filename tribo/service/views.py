"""The pages that people open. Each is a template within one frame; its script fills it in from the API."""

from collections.abc import Callable, Mapping
from typing import Any

import jinja2
from fastapi import FastAPI, Request
from fastapi.responses import HTMLResponse, JSONResponse, Response

_PAGES = ("index.html", "history.html", "run.html", "signoff.html", "design.html")
_TEMPLATES = jinja2.Environment(loader=jinja2.PackageLoader("tribo.service", "pages"), autoescape=True)


def add(app: FastAPI) -> None:
    for name in _PAGES:
        serve = _serving(_TEMPLATES.get_template(name).render())
        for path in ("/", f"/{name}") if name == "index.html" else (f"/{name}",):
            app.add_route(path, serve, include_in_schema=False)


def error(
    request: Request, status: int, body: dict[str, Any], headers: Mapping[str, str] | None = None
) -> Response:
    """A page for a person who followed a link, and JSON for a program."""
    if "text/html" not in request.headers.get("accept", ""):
        return JSONResponse(body, status, headers)
    top = "../" * (request.scope["path"].count("/") - 1)
    return HTMLResponse(_TEMPLATES.get_template("error.html").render(body, top=top), status, headers)


def _serving(page: str) -> Callable[[Request], HTMLResponse]:
    return lambda request: HTMLResponse(page)
