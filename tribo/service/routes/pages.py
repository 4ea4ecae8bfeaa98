"""The pages that people open. Each is a template within one frame; its script fills it in from the API."""

from collections.abc import Callable

import jinja2
from fastapi import FastAPI, Request
from fastapi.responses import HTMLResponse

_PAGES = ("index.html", "history.html", "run.html", "signoff.html")


def add(app: FastAPI) -> None:
    templates = jinja2.Environment(loader=jinja2.PackageLoader("tribo.service", "pages"), autoescape=True)
    for name in _PAGES:
        serve = _serving(templates.get_template(name).render())
        for path in ("/", f"/{name}") if name == "index.html" else (f"/{name}",):
            app.add_route(path, serve, include_in_schema=False)


def _serving(page: str) -> Callable[[Request], HTMLResponse]:
    return lambda request: HTMLResponse(page)
