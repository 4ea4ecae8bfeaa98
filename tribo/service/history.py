"""An index of the stored runs, so that listing and filtering them opens no record twice.

The records are the truth. The index is made from them as it is needed, follows files that git adds or
removes, and is made again if it is damaged.
"""

from __future__ import annotations

import contextlib
import functools
import json
import os
import sqlite3
import threading
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from tribo.errors import InputError
from tribo.files import sha256
from tribo.harness.records.fingerprint import code_hashes
from tribo.harness.records.record import load_record
from tribo.service import documents
from tribo.service.documents import Document
from tribo.service.store import Store

Filters = Mapping[str, str | None]
Found = TypeVar("Found")
_CONDITIONS = {
    "solver": "solver = ?",
    "version": "version = ?",
    "sender": "sender = ?",
    "outcome": "outcome = ?",
    "model": "instr(models, ' ' || ? || ' ')",
    "since": "id >= replace(?, '-', '')",
    "until": "id < replace(?, '-', '') || 'U'",  # an id starts with the date and a T
}
# What is filtered on lies apart from the long documents. A run that is not yet read has only its id.
_TABLES = """
    PRAGMA synchronous = OFF;
    CREATE TABLE IF NOT EXISTS runs (id PRIMARY KEY, solver, version, sender, outcome, models) WITHOUT ROWID;
    CREATE TABLE IF NOT EXISTS documents (id PRIMARY KEY, stamp, summary, errors);
"""
_SETTLED = 3e9  # ns; some file systems keep a folder's time only to 2 s
_SERIES = ("model", "output", "label", "main", "method", "against", "unit", "allowed", "asked")


class RunHistory:
    def __init__(self, store: Store):
        self._store, self._lock = store, threading.Lock()
        self._db: sqlite3.Connection | None = None
        self._listed_at: int | None = None  # the folder's time, when its ids were last known
        # Another release may state a run's outcome or errors differently.
        self._edition = sha256(repr([_TABLES, code_hashes([documents.__name__])]))[:8]

    def close(self) -> None:
        with self._lock:
            if self._db:
                self._db.close()
            self._db = None

    def runs(self, filters: Filters, offset: int, limit: int) -> Document:
        where, values = _where(filters)
        if where:
            self._read_all()

        def page(db: sqlite3.Connection) -> Document:
            runs = [run for (run,) in self._rows(db, filters, offset, limit, "summary")]
            return {
                "total": db.execute(f"SELECT count(*) FROM runs {where}", values).fetchone()[0],
                "runs": runs,
            }

        return self._asked(page)

    def errors(self, filters: Filters, limit: int) -> list[Document]:
        """A series for each solver, output, method and kind of reference, with the oldest run first."""
        self._read_all()
        series: dict[str, Document] = {}
        for run, errors in self._asked(lambda db: self._rows(db, filters, 0, limit, "summary, errors")):
            for error in errors:
                head = {"solver": run["solver"]} | {key: error[key] for key in _SERIES}
                point = {key: run[key] for key in ("id", "received", "version", "code", "outcome", "tone")}
                points = series.setdefault(repr(head), head | {"points": []})["points"]
                points.insert(0, point | {key: error[key] for key in ("error", "checks", "unsafe")})
        return list(series.values())

    def choices(self) -> dict[str, list[str]]:
        """The values that each filter can take."""
        self._read_all()
        query = "SELECT DISTINCT solver, version, sender, models FROM runs WHERE solver != ''"
        rows = self._asked(lambda db: db.execute(query).fetchall())
        found = {name: {row[at] for row in rows} for at, name in enumerate(("solver", "version", "sender"))}
        found["model"] = {name for row in rows for name in row[3].split()}
        return {name: sorted(values - {""}) for name, values in found.items()}

    def _read_all(self) -> None:
        """One record at a time, so that a plain listing need not wait for thousands."""
        unread = self._asked(lambda db: db.execute("SELECT id FROM runs WHERE outcome IS NULL").fetchall())
        for (run_id,) in unread:
            self._asked(functools.partial(self._current, run_id=run_id, columns="stamp"), follow=False)

    def _asked(self, ask: Callable[[sqlite3.Connection], Found], *, follow: bool = True) -> Found:
        with self._lock:
            try:
                db = self._db or self._open()
                if follow:
                    self._follow(db)
                return ask(db)
            except (OSError, sqlite3.DatabaseError):  # damaged, or not writable: memory serves till a restart
                if self._db:
                    self._db.close()
                with contextlib.suppress(OSError):
                    self._file().unlink()
                db = self._connect(":memory:")
                for run_id in self._follow(db):
                    self._current(db, run_id, "stamp")
                return ask(db)

    def _file(self) -> Path:
        return self._store.cache() / f"history-{self._edition}.sqlite"

    def _open(self) -> sqlite3.Connection:
        for old in set(self._store.cache().glob("history-*.sqlite")) - {self._file()}:
            old.unlink()
        return self._connect(self._file())

    def _connect(self, place: Path | str) -> sqlite3.Connection:
        self._db, self._listed_at = sqlite3.connect(place, check_same_thread=False), None
        self._db.executescript(_TABLES)
        return self._db

    def _follow(self, db: sqlite3.Connection) -> set[str]:
        """Take in the ids of new files, and return them; forget the files that are gone."""
        folder = self._store.folder
        changed, started = folder.stat().st_mtime_ns if folder.is_dir() else 0, time.time_ns()
        if changed == self._listed_at:
            return set()
        known = set((db.execute("SELECT group_concat(id) FROM runs").fetchone()[0] or "").split(",")) - {""}
        stored = set(self._store.ids())
        with db:
            for table in ("runs", "documents"):
                db.executemany(f"DELETE FROM {table} WHERE id = ?", zip(known - stored))
            db.executemany("INSERT INTO runs (id) VALUES (?)", zip(stored - known))
        self._listed_at = changed if started - changed > _SETTLED else None
        return stored - known

    def _rows(
        self, db: sqlite3.Connection, filters: Filters, offset: int, limit: int, columns: str
    ) -> list[Any]:
        where, values = _where(filters)
        ids = db.execute(
            f"SELECT id FROM runs {where} ORDER BY id DESC LIMIT ? OFFSET ?", [*values, limit, offset]
        )
        return [list(map(json.loads, self._current(db, run_id, columns))) for (run_id,) in ids.fetchall()]

    def _current(self, db: sqlite3.Connection, run_id: str, columns: str) -> tuple[str, ...]:
        """A run's documents. Its record is read if it is new, or has since been damaged or restored."""
        try:
            stat = os.stat(f"{self._store.folder}/{run_id}.json")  # noqa: PTH116 (far quicker)
            stamp = f"{stat.st_size} {stat.st_mtime_ns}"
        except OSError:
            stamp = ""
        query = f"SELECT {columns} FROM documents WHERE id = ? AND stamp = ?"
        if row := db.execute(query, [run_id, stamp]).fetchone():
            return row
        try:
            record = load_record(self._store.folder / f"{run_id}.json")
            run = documents.summary(run_id, record, self._store.receipt(run_id))
            errors = documents.errors(record)
        except (ValueError, LookupError, ArithmeticError) as error:
            cause = error.cause if isinstance(error, InputError) else "its parts do not agree"
            run, errors = documents.unreadable(run_id, cause), []
        values = [run.get(name, "") for name in ("id", "solver", "version", "sender", "outcome")]
        models, texts = f" {' '.join(run.get('models', ()))} ", map(json.dumps, (run, errors))
        with db:
            db.execute("REPLACE INTO runs VALUES (?, ?, ?, ?, ?, ?)", [*values, models])
            db.execute("REPLACE INTO documents VALUES (?, ?, ?, ?)", [run_id, stamp, *texts])
        return db.execute(query, [run_id, stamp]).fetchone()


def _where(filters: Filters) -> tuple[str, list[str]]:
    given = {_CONDITIONS[name]: value for name, value in filters.items() if value}
    return f"WHERE {' AND '.join(given)}" if given else "", list(given.values())
