"""How the service is set up, and its limits."""

from __future__ import annotations

import ipaddress
import re
import socket
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from tribo.errors import InputError, quoted

MIN_TOKEN = 16
MAX_RECORD = 30_000_000
_OUR_PATHS = ("api", "site", "reports")
Address = tuple[str, int | None]


@dataclass(frozen=True, kw_only=True)
class Settings:
    records: Path
    reports: Path
    allowed_signers: Path
    reference: tuple[Path, ...] = ()
    host: str = "127.0.0.1"
    more_hosts: tuple[str, ...] = ()
    prefix: str = ""  # the path under which a proxy passes requests on
    token: str | None = None
    tokens: Path | None = None  # the file of named tokens, which may be made later
    seconds: float = 30.0  # for one solve or table of results
    run_seconds: float = 900.0
    record_seconds: float = 300.0  # to judge a record again, build its report, or verify sign-offs
    max_body: int = 5_000_000
    max_json: int = 100_000
    max_refinement: float = 2.0
    max_queued_runs: int = 4

    def __post_init__(self) -> None:
        if self.token is not None and (len(self.token) < MIN_TOKEN or not self.token.isascii()):
            raise InputError(f"must be at least {MIN_TOKEN} ASCII characters", field="TRIBO_TOKEN")
        if not is_loopback(self.host) and not self.has_tokens:
            raise InputError(
                f"{self.host} is not a loopback address: to serve on it, make a token with "
                "`tribo token add NAME`, or set the variable TRIBO_TOKEN",
                field="host",
            )
        if not 0 < self.seconds <= 86_400:
            raise InputError("must be above 0 and at most 86400 seconds", field="time-limit")
        if not re.fullmatch(r"(/\w[\w.~-]*)*", self.prefix, re.ASCII):
            raise InputError(f"{quoted(self.prefix)} is not a path such as /tribo", field="prefix")
        if self.prefix[1:].partition("/")[0] in _OUR_PATHS:
            raise InputError(f"cannot start with one of our own: {', '.join(_OUR_PATHS)}", field="prefix")
        for given in self.more_hosts:
            if address(given) is None:
                raise InputError(f"{quoted(given)} is not NAME or NAME:PORT", field="allow-host")

    @property
    def has_tokens(self) -> bool:
        return self.token is not None or (self.tokens is not None and self.tokens.exists())

    @property
    def public(self) -> set[Address]:
        """The addresses by which people reach the service, as --allow-host gives them."""
        return set(filter(None, map(address, self.more_hosts)))

    @property
    def hosts(self) -> set[str]:
        """The names that a request's Host header may give."""
        own = () if is_loopback(self.host) else (socket.gethostname(),)
        more = (name for name, _ in self.public)
        return {name.lower() for name in ("localhost", "127.0.0.1", "::1", self.host, *own, *more)}


def is_loopback(name: str) -> bool:
    try:
        return ipaddress.ip_address(name).is_loopback
    except ValueError:
        return name == "localhost"


def address(text: str) -> Address | None:
    """The name and any port of a host or a URL; None if it is neither.

    >>> address("Tribo.example:8443"), address("https://tribo.example/t/"), address("fd00::1"), address("a:b")
    (('tribo.example', 8443), ('tribo.example', None), ('fd00::1', None), None)
    """
    bare_ipv6 = text.count(":") > 1 and not re.search(r"[\[/]", text)
    try:
        parts = urlsplit(f"//[{text}]" if bare_ipv6 else text if "://" in text else f"//{text}")
        plain = parts.hostname and "@" not in parts.netloc and re.fullmatch(r"[\w.:%-]+", parts.hostname)
        return (str(parts.hostname), parts.port) if plain else None
    except ValueError:
        return None
