"""What every request passes first: the Host header, the token, and the refusal of cross-site writes."""

from __future__ import annotations

import asyncio
import base64
import sys
from urllib.parse import urlsplit

from fastapi import HTTPException, Request
from fastapi.responses import RedirectResponse, Response
from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from tribo.errors import InputError
from tribo.service import views
from tribo.service.settings import Address, Settings, address
from tribo.service.tokens import Gate

_BODY_SECONDS = 30
_POLICY = (
    "default-src 'self'; img-src 'self' data:; frame-ancestors 'none'; base-uri 'none'; form-action 'self'"
)
# The site's theme has scripts and styles inline.
_SITE_POLICY = _POLICY + "; script-src 'self' 'unsafe-inline'; style-src 'self' 'unsafe-inline'"
_REPORTS = ("/site/", "/reports/")
_STORE_NOTHING = ("/api/solve", "/api/sheet")


class Guard:
    """It leaves the `User` in the request's state, and takes a proxy's prefix off the path."""

    def __init__(self, app: ASGIApp, settings: Settings, gate: Gate):
        self.app, self.gate = app, gate
        self.hosts, self.public, self.prefix = settings.hosts, settings.public, settings.prefix

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self.app(scope, receive, send)
        path = scope["path"]
        if path.startswith(f"{self.prefix}/"):
            path = path.removeprefix(self.prefix)
        scope = {**scope, "path": path, "state": dict(scope.get("state", {}))}

        async def send_with_policy(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers["content-security-policy"] = _SITE_POLICY if path.startswith(_REPORTS) else _POLICY
                headers["x-content-type-options"] = "nosniff"
                headers["cache-control"] = "private, no-cache"
                if "location" in headers:
                    headers["location"] = _relative(headers["location"], path)
            await send(message)

        slash = RedirectResponse(f"{path}/") if path == self.prefix else None
        await (self._refusal(scope) or slash or self.app)(scope, receive, send_with_policy)

    def _refusal(self, scope: Scope) -> Response | None:
        def refusal(status: int, cause: str, headers: dict[str, str] | None = None) -> Response:
            return views.error(Request(scope), status, {"error": cause}, headers)

        headers, writes = Headers(scope=scope), scope["method"] not in ("GET", "HEAD")
        host = None if "/" in headers.get("host", "") else address(headers.get("host", ""))
        if host is None or host[0] not in self.hosts:
            return refusal(400, "this Host is not served; see --allow-host")
        if writes and self._is_cross_site(headers, host):
            cause = "a write from another site is refused; behind a proxy, give --allow-host NAME:PORT"
            return refusal(403, cause)
        try:
            user = scope["state"]["user"] = self.gate.user(_token_in(headers))
        except InputError as error:
            print(f"tribo: {error}", file=sys.stderr)
            return refusal(503, "the service's file of tokens cannot be read; see its log")
        if user is None:
            challenge = {"www-authenticate": 'Basic realm="tribo: any name, and the token as the password"'}
            return refusal(401, "the token is missing or wrong", challenge)
        if writes and user.read_only and scope["path"] not in _STORE_NOTHING:
            return refusal(403, f"the token {user.name} is read-only")
        return None

    def _is_cross_site(self, headers: Headers, host: Address) -> bool:
        """Browsers say where a request comes from; a script that says nothing is no browser to be tricked."""
        site = headers.get("sec-fetch-site")
        if site not in (None, "same-origin", "none"):
            return True
        if "origin" not in headers:
            return False
        origin, secure = address(headers["origin"]), headers["origin"].startswith("https://")
        if origin is None or "://" not in headers["origin"]:
            return True
        if origin == host or {origin, (origin[0], origin[1] or (443 if secure else 80))} & self.public:
            return False
        # A proxy dropped the port. A secure page on another port would have been marked "same-site" above.
        dropped = host == (origin[0], None)
        return not (dropped and (site == "same-origin" or (secure and host in self.public)))


def _relative(location: str, path: str) -> str:
    """A redirection that holds behind any proxy, as it names no scheme, host, port or prefix.

    >>> _relative("http://127.0.0.1:8000/site/models/?a=1", "/site/models")
    './../site/models/?a=1'
    """
    target = urlsplit(location)
    return f"./{'../' * (path.count('/') - 1)}{target.path.lstrip('/')}?{target.query}".rstrip("?")


def _token_in(headers: Headers) -> bytes:
    scheme, _, credentials = headers.get("authorization", "").partition(" ")
    if scheme.lower() == "basic":
        try:
            return base64.b64decode(credentials).partition(b":")[2]
        except ValueError:
            return b""
    return credentials.strip().encode() if scheme.lower() == "bearer" else b""


async def body_of(request: Request, limit: int, seconds: float = _BODY_SECONDS) -> bytes:
    """The request's body, refused as soon as it is known to be too long."""
    too_long = HTTPException(413, f"the body is larger than the limit of {limit} bytes")
    if int(request.headers.get("content-length", "0")) > limit:
        raise too_long
    body = bytearray()
    try:
        async with asyncio.timeout(seconds):
            async for chunk in request.stream():
                body += chunk
                if len(body) > limit:
                    raise too_long
    except (TimeoutError, ClientDisconnect):
        raise HTTPException(408, f"the body did not arrive within {seconds:g} s") from None
    return bytes(body)
