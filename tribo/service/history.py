"""An index of the stored runs, so that listing and filtering them opens no record.

The records are the truth. The index is made from them, follows files that git adds or removes, and may be
deleted whenever the service is stopped.
"""

from __future__ import annotations

import json
import os
import sqlite3
import threading
import time
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path

from tribo.errors import InputError
from tribo.files import sha256
from tribo.harness.records.record import load_record
from tribo.harness.trust import accuracy
from tribo.service import documents
from tribo.service.documents import Document
from tribo.service.store import Store

Filters = Mapping[str, str | None]
_CONDITIONS = {
    "solver": "solver = ?",
    "version": "version = ?",
    "sender": "sender = ?",
    "outcome": "outcome = ?",
    "model": "instr(models, ' ' || ? || ' ')",
    "since": "id >= replace(?, '-', '')",
    "until": "id < replace(?, '-', '') || 'U'",  # an id starts with the date and a T
}
# What is filtered on lies apart from the long documents, so that a search reads few pages.
_TABLES = """
    CREATE TABLE IF NOT EXISTS runs (id PRIMARY KEY, solver, version, sender, outcome, models) WITHOUT ROWID;
    CREATE TABLE IF NOT EXISTS documents (id PRIMARY KEY, stamp, summary, errors);
    PRAGMA synchronous = OFF;
"""
_SETTLED = 3e9  # ns; some file systems keep a folder's time only to 2 s
_SERIES = ("model", "output", "label", "main", "method", "against", "unit", "allowed", "asked")


class History:
    def __init__(self, store: Store):
        self._store, self._lock, self._closing = store, threading.RLock(), False
        self._opened: sqlite3.Connection | None = None
        self._read_at: int | None = None  # the folder's time, when it was last known to be indexed

    def start(self) -> None:
        """Index what is new now, so that the first request need not wait for it."""
        if self._store.folder.is_dir():
            threading.Thread(target=self.choices, daemon=True).start()

    def close(self) -> None:
        self._closing = True
        with self._lock:
            if self._opened:
                self._opened.close()

    def runs(self, filters: Filters, offset: int, limit: int) -> Document:
        where, values = _where(filters)
        with self._lock:
            self._follow()
            total = self._db.execute(f"SELECT count(*) FROM runs {where}", values).fetchone()[0]
            return {"total": total, "runs": [json.loads(r[0]) for r in self._rows(filters, offset, limit)]}

    def errors(self, filters: Filters, limit: int) -> list[Document]:
        """A series for each solver, output, method and kind of reference, with the oldest run first."""
        with self._lock:
            self._follow()
            rows = self._rows(filters, 0, limit, "summary, errors")
        series: dict[str, Document] = {}
        for run, errors in (map(json.loads, row) for row in rows):
            for error in errors:
                head = {"solver": run["solver"]} | {key: error[key] for key in _SERIES}
                point = {key: run[key] for key in ("id", "received", "version", "code", "outcome")}
                points = series.setdefault(repr(head), head | {"points": []})["points"]
                points.insert(0, point | {"error": error["error"], "checks": error["checks"]})
        return list(series.values())

    def choices(self) -> dict[str, list[str]]:
        """The values that each filter can take."""
        with self._lock:
            self._follow()
            found = {
                name: [row[0] for row in self._db.execute(f"SELECT DISTINCT {name} FROM runs") if row[0]]
                for name in ("solver", "version", "sender", "models")
            }
        found["model"] = list(set(" ".join(found.pop("models")).split()))
        return {name: sorted(values) for name, values in found.items()}

    def _rows(self, filters: Filters, offset: int, limit: int, columns: str = "summary") -> list[list[str]]:
        where, values = _where(filters)
        query = f"SELECT id FROM runs {where} ORDER BY id DESC LIMIT ? OFFSET ?"
        lookup, rows = f"SELECT stamp, {columns} FROM documents WHERE id = ?", []
        for (run_id,) in self._db.execute(query, [*values, limit, offset]).fetchall():
            stamp, *row = self._db.execute(lookup, [run_id]).fetchone()
            if stamp != self._stamp(run_id):  # damaged, or restored, since it was indexed
                self._index(run_id)
                _, *row = self._db.execute(lookup, [run_id]).fetchone()
            rows.append(row)
        return rows

    def _follow(self) -> None:
        folder = self._store.folder
        changed, started = folder.stat().st_mtime_ns if folder.is_dir() else 0, time.time_ns()
        if changed == self._read_at:
            return
        stored, known = set(self._store.ids()), {row[0] for row in self._db.execute("SELECT id FROM runs")}
        with self._db:
            for table in ("runs", "documents"):
                self._db.executemany(f"DELETE FROM {table} WHERE id = ?", zip(known - stored))
        for run_id in stored - known:
            if self._closing:
                return
            self._index(run_id)
        self._read_at = changed if started - changed > _SETTLED else None

    def _index(self, run_id: str) -> None:
        stamp = self._stamp(run_id)
        try:
            record = load_record(self._store.folder / f"{run_id}.json")
            run = documents.summary(run_id, record, self._store.receipt(run_id))
            errors = documents.errors(record)
        except (ValueError, LookupError, ArithmeticError) as error:
            cause = error.cause if isinstance(error, InputError) else "its parts do not agree"
            run, errors = documents.unreadable(run_id, cause), []
        values = [run.get(name, "") for name in ("id", "solver", "version", "sender", "outcome")]
        with self._db:
            models = f" {' '.join(run.get('models', ()))} "
            self._db.execute("REPLACE INTO runs VALUES (?, ?, ?, ?, ?, ?)", [*values, models])
            texts = [run_id, stamp, json.dumps(run), json.dumps(errors)]
            self._db.execute("REPLACE INTO documents VALUES (?, ?, ?, ?)", texts)

    def _stamp(self, run_id: str) -> str:
        try:
            stat = os.stat(f"{self._store.folder}/{run_id}.json")  # noqa: PTH116 (far quicker)
        except OSError:
            return ""
        return f"{stat.st_size} {stat.st_mtime_ns}"

    @property
    def _db(self) -> sqlite3.Connection:
        """A damaged index is made again; where none can be written, it is kept in memory."""
        if self._opened is None:
            try:
                # Another release may state a run's outcome or errors differently.
                code = (Path(str(module.__file__)) for module in (documents, accuracy))
                edition = sha256(_TABLES + metadata.version("tribo") + "".join(map(sha256, code)))[:8]
                path = self._store.cache() / f"history-{edition}.sqlite"
                for old in set(path.parent.glob("history-*.sqlite")) - {path}:
                    old.unlink()
                try:
                    self._opened = _connect(path)
                except sqlite3.DatabaseError:
                    path.unlink()
                    self._opened = _connect(path)
            except (OSError, sqlite3.DatabaseError):
                self._opened = _connect(":memory:")
        return self._opened


def _connect(path: Path | str) -> sqlite3.Connection:
    connection = sqlite3.connect(path, check_same_thread=False)
    try:
        connection.executescript(_TABLES)
        if connection.execute("PRAGMA quick_check").fetchone() != ("ok",):
            raise sqlite3.DatabaseError("the index is damaged")
    except sqlite3.DatabaseError:
        connection.close()
        raise
    return connection


def _where(filters: Filters) -> tuple[str, list[str]]:
    given = {_CONDITIONS[name]: value for name, value in filters.items() if value}
    return f"WHERE {' AND '.join(given)}" if given else "", list(given.values())
