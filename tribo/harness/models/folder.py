"""Users' reference folders: their models, lists of requirements and datasets."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from tribo.errors import InputError, first_few, located, quoted, suggestion
from tribo.files import PathLike, read_toml
from tribo.harness.datasets.dataset import NAME, SPEC, TABLE, dataset_folders
from tribo.harness.models.declaration import own_model
from tribo.harness.models.demands import RequirementsFile
from tribo.harness.models.schema import ModelSpec, RequirementsSpec
from tribo.harness.models.unread import MODEL, REQUIREMENTS, is_anothers, unread_files, why_unread
from tribo.harness.records.fingerprint import content_hash
from tribo.harness.records.stored import parse
from tribo.model import Model
from tribo.names import fold

_LISTED = 12


class UsersFiles:
    """What lies in the folders `roots`, and in the folders directly in them. `ours` are our models' names."""

    def __init__(self, roots: Sequence[Path], ours: Iterable[str], our_model: Callable[[object], Model]):
        self.roots = list({root.resolve(): root for root in roots}.values())
        self.model_names, self._our_model = list(ours), our_model
        self.demands: dict[
            str, list[RequirementsFile]
        ] = {}  # by model; a user's model's own file is the first
        self.datasets: list[tuple[str, Path]] = []
        self._own: dict[str, Model] = {}
        for root in self.roots:
            if not root.is_dir():
                raise InputError("is not a folder", file=root)
            if _named([root], SPEC):
                self.datasets += dataset_folders(root).items()
            elif not _named([root], MODEL) + _named([root], REQUIREMENTS):
                cause = f"holds no dataset and no model: a dataset is a folder with {SPEC} and {TABLE}"
                raise InputError(f"{cause}, and a model one with {MODEL}", file=root)
        for file in _named(self.roots, MODEL):
            self._add_model(file)
        for file in _named(self.roots, REQUIREMENTS):
            spec = parse(read_toml(file), RequirementsSpec, "list of requirements", file)
            with located(file=file):
                model = self.model(spec.model)
            demands = RequirementsFile(file, f"{model.name}/{file.name}", content_hash(file), model, spec)
            self.demands.setdefault(model.name, []).append(demands)

    def model(self, name: object) -> Model:
        """The model that a user means by `name`: theirs, or ours."""
        key = self._key(name)
        if key is None:
            hint = suggestion(str(name), self.model_names)
            own = "" if self._own else f"; or give --reference, the folder with your own {MODEL}"
            raise InputError(f"{quoted(name)} is not a model; {hint}{own * ('?' not in hint)}", field="model")
        return self._own.get(key) or self._our_model(key)

    def unread(self, others: Iterable[PathLike], roots: Sequence[Path] = ()) -> list[str]:
        """A warning of the files that nothing reads, if there are any; `others` are read by the caller."""
        read = [folder / name for _, folder in self.datasets for name in (SPEC, TABLE)]
        read += [*map(Path, others), *(found.file for files in self.demands.values() for found in files)]
        places = {file.resolve() for file in read}
        files = {file.resolve(): file for root in roots or self.roots for file in unread_files(root, places)}
        names = [file.as_posix() + why_unread(file) for file in files.values()]
        return [f"nothing reads {first_few(names, _LISTED)}"] if names else []

    def _key(self, name: object) -> str | None:
        return next((key for key in self.model_names if fold(key) == fold(str(name))), None)

    def _add_model(self, file: Path) -> None:
        content = read_toml(file)
        if is_anothers(content) and "name" not in content and "inputs" not in content:
            return  # an input file that happens to have this name
        spec = parse(content, ModelSpec, "model", file)
        with located(file=file):
            if not NAME.fullmatch(spec.name):
                raise InputError("has letters, digits and hyphens only", field="name")
            if (key := self._key(spec.name)) in self._own:
                raise InputError(f"is also that of {self.demands[key][0].file}", field="name")
            if key:
                cause = "is that of a built-in model: choose another, or add to ours in a requirements.toml"
                raise InputError(cause, field="name")
            model = self._own[spec.name] = own_model(spec)
        self.model_names.append(spec.name)
        self.demands[spec.name] = [
            RequirementsFile(file, f"{spec.name}/{MODEL}", content_hash(file), model, spec)
        ]


def holds_a_model(root: Path) -> bool:
    return bool(_named([root], MODEL))


def _named(roots: Sequence[Path], pattern: str) -> list[Path]:
    found = (file for root in roots for depth in ("", "*/") for file in sorted(root.glob(depth + pattern)))
    return list({file.resolve(): file for file in found if file.is_file()}.values())
