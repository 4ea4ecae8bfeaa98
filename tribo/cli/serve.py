"""``tribo serve``."""

from __future__ import annotations

import os
import socket
import ssl
from pathlib import Path
from typing import Annotated

import typer

from tribo.cli.console import say, warn
from tribo.cli.options import ALLOWED_SIGNERS, AllowedSigners, Reference
from tribo.cli.token import TOKENS
from tribo.errors import InputError, extra
from tribo.files import read_bytes
from tribo.service.settings import Settings
from tribo.service.tokens import VARIABLE, read_tokens


def serve(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free one.")] = 8000,
    host: Annotated[str, typer.Option(help="Any address but loopback needs a token.")] = "127.0.0.1",
    allow_host: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME[:PORT]", help="Another address by which people reach the service."),
    ] = None,
    records: Annotated[Path, typer.Option(metavar="DIR", help="Holds runs/ and signoffs/.")] = Path(
        "records"
    ),
    reports: Annotated[Path, typer.Option(metavar="DIR", help="Holds the site and the baseline.")] = Path(
        "reports"
    ),
    allowed_signers: AllowedSigners = ALLOWED_SIGNERS,
    reference: Reference = None,
    time_limit: Annotated[
        float, typer.Option(metavar="SECONDS", help="For each solve or table of results.")
    ] = 30.0,
    tokens: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help=f"Of `tribo token`; by default {TOKENS}, if it exists."),
    ] = None,
    prefix: Annotated[
        str, typer.Option(metavar="PATH", help="A proxy's path, such as /tribo, if it passes that on.")
    ] = "",
    certificate: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Speak HTTPS, with this certificate in PEM form.")
    ] = None,
    key: Annotated[
        Path | None, typer.Option(metavar="FILE", help="The certificate's key, if it is in another file.")
    ] = None,
) -> None:
    """Serve the site, the upload and history pages, and the HTTP API."""
    if tokens:
        read_tokens(tokens)  # a misspelt name must not leave the service open
    _require_certificate(certificate, key)
    settings = Settings(
        records=records,
        reports=reports,
        allowed_signers=allowed_signers,
        reference=tuple(reference or ()),
        host=host,
        more_hosts=tuple(allow_host or ()),
        prefix=f"/{prefix.strip('/')}".rstrip("/"),
        token=os.environ.get(VARIABLE) or None,
        tokens=tokens or TOKENS,
        seconds=time_limit,
    )
    with extra("serve"):
        import uvicorn

        from tribo.service.app import create_app

    app = create_app(settings)
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        raise InputError(f"cannot listen on {host}, port {port}: {error.strerror}", field="port") from None
    address = f"[{host}]" if ":" in host else host
    scheme = "https" if certificate else "http"
    say(f"Serving on {scheme}://{address}:{listener.getsockname()[1]}{settings.prefix}/ (Ctrl+C stops it)")
    if allow_host and not settings.has_tokens:
        warn(["whoever reaches the service can write to it; make a token with `tribo token add NAME`"])
    config = uvicorn.Config(
        app,
        log_level="warning",
        ws="none",
        timeout_graceful_shutdown=5,
        ssl_certfile=certificate,
        ssl_keyfile=key,
    )
    uvicorn.Server(config).run([listener])


def _require_certificate(certificate: Path | None, key: Path | None) -> None:
    if certificate is None:
        if key:
            raise InputError("needs --certificate", field="key")
        return
    for file in filter(None, (certificate, key)):
        read_bytes(file, 1_000_000)
    try:
        ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER).load_cert_chain(certificate, key, password="")
    except OSError:
        cause = "needs a certificate in PEM form, and its own key (--key) with no passphrase"
        raise InputError(cause, file=certificate) from None
