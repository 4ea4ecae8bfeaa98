"""Sending a run record to a service. It needs none of the service's own dependencies."""

from __future__ import annotations

import http.client
import json
import ssl
import urllib.error
import urllib.request
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urlsplit

from tribo.errors import InputError, Refused, TriboError, quoted
from tribo.service.settings import MAX_RECORD, address, is_loopback

_SECONDS = 600  # the service's own limit on judging, and as long again in its queue
_HINTS = {
    401: "set the variable TRIBO_TOKEN",
    404: "is the address right, with its prefix, and the service recent enough?",
    413: "a proxy may have a lower limit than the service",
}


class _Staying(urllib.request.HTTPRedirectHandler):
    """A redirection is never followed: it would take the token along."""

    def redirect_request(self, *arguments: Any, **more: Any) -> None:
        return None


class Client:
    def __init__(self, url: str, token: str | None, authority: Path | None = None):
        host = address(url)
        if host is None or not url.lower().startswith(("http://", "https://")) or not url.isascii():
            cause = "must be like https://NAME:PORT/PREFIX, with no token in it: that goes in TRIBO_TOKEN"
            raise InputError(cause, field="url")
        parts, token = urlsplit(url), (token or "").strip()
        if not (token.isascii() and token.isprintable()):
            raise InputError("must be one line of ASCII characters", field="TRIBO_TOKEN")
        self.url = f"{parts.scheme}://{parts.netloc}{parts.path.rstrip('/')}/"
        self.exposes_token = bool(token) and parts.scheme == "http" and not is_loopback(host[0])
        self._headers = {"authorization": f"Bearer {token}"} if token else {}
        try:
            context = ssl.create_default_context(cafile=authority)
        except OSError as error:
            raise InputError(f"cannot be read as certificates: {error.strerror}", file=authority) from None
        self._opener = urllib.request.build_opener(
            _Staying(),
            urllib.request.HTTPSHandler(context=context),
            urllib.request.ProxyHandler({} if is_loopback(host[0]) else None),
        )

    def require_writer(self) -> None:
        """Find out, before a long run, whether it could be sent."""
        user = self._ask("api/me", None, 30)
        if user.get("read_only"):
            raise TriboError(f"{self.url}: the token {user.get('name')} is read-only")

    def submit(self, record: bytes, **words: str) -> dict[str, Any]:
        """The run as the service judged and stored it."""
        if len(record) > MAX_RECORD:
            raise InputError(f"is larger than the limit of {MAX_RECORD / 1e6:g} MB", field="run")
        return self._ask(f"api/submissions?{urlencode(words)}", record, _SECONDS)

    def _ask(self, path: str, body: bytes | None, seconds: float) -> dict[str, Any]:
        request = urllib.request.Request(
            self.url + path, body, self._headers | {"content-type": "application/json"}
        )
        try:
            with self._opener.open(request, timeout=seconds) as answer:
                document = _object(answer.read())
        except urllib.error.HTTPError as refusal:
            with refusal:
                raise self._explained(refusal) from None
        except (OSError, http.client.HTTPException) as error:
            cause = getattr(error, "reason", error)
            hint = "; name its authority with --ca-file" if isinstance(cause, ssl.CertificateError) else ""
            raise TriboError(f"{self.url}: no answer: {cause}{hint}") from None
        if ("read_only" if body is None else "headline") not in document:
            raise TriboError(f"{self.url}: what answers there is not a tribo service")
        return document

    def _explained(self, refusal: urllib.error.HTTPError) -> TriboError:
        said = _object(refusal.read())
        if said.get("exit_status") == Refused.exit_status:
            return Refused(f"the service refused the run: {said.get('error')}")
        moved = refusal.headers.get("location")
        hint = f"it has moved to {quoted(moved, 200)}" if moved else _HINTS.get(refusal.code)
        cause = f"{said.get('error') or refusal.reason} ({refusal.code})"
        return TriboError("; ".join(filter(None, (f"{self.url}: {cause}", hint))))


def _object(data: bytes) -> dict[str, Any]:
    try:
        content = json.loads(data)
    except ValueError:
        return {}
    return content if isinstance(content, dict) else {}
