"""Check tribology solvers against published and exact results.

The names in `__all__`, and those of `tribo.gear` and `tribo.testing`, are the public API; every other module
is internal. Each loads on first use.
"""

TYPE_CHECKING = False  # importing `typing` for this would slow every start of pytest and of the command
if TYPE_CHECKING:
    from typing import Any

    from tribo.api.results import check, template
    from tribo.api.validate import validate
    from tribo.errors import ConvergenceError, InputError, NoSteadyState, TriboError
    from tribo.harness.records.check import Check
    from tribo.harness.records.record import RunRecord, load_record
    from tribo.harness.trust.standing import Range, Trust
    from tribo.studies.assess.run import Assessment, assess
    from tribo.studies.compare.run import Comparison, compare
    from tribo.studies.converge.run import Convergence, Estimate, converge, converge_table
    from tribo.studies.export import Coefficients, coefficients
    from tribo.studies.fit.run import Fit, fit
    from tribo.studies.solve import Result, solve
    from tribo.studies.sweep import sweep

__all__ = [
    "Assessment", "Check", "Coefficients", "Comparison", "Convergence", "ConvergenceError", "Estimate", "Fit",
    "InputError", "NoSteadyState", "Range", "Result", "RunRecord", "TriboError", "Trust", "assess", "check",
    "coefficients", "compare", "converge", "converge_table", "fit", "load_record", "solve", "sweep",
    "template", "validate",
]  # fmt: skip

_HOMES = {
    "studies.assess.run": ("Assessment", "assess"),
    "studies.compare.run": ("Comparison", "compare"),
    "studies.converge.run": ("Convergence", "Estimate", "converge", "converge_table"),
    "studies.export": ("Coefficients", "coefficients"),
    "studies.fit.run": ("Fit", "fit"),
    "studies.solve": ("Result", "solve"),
    "studies.sweep": ("sweep",),
    "api.results": ("check", "template"),
    "api.validate": ("validate",),
    "harness.trust.standing": ("Range", "Trust"),
    "errors": ("ConvergenceError", "InputError", "NoSteadyState", "TriboError"),
    "harness.records.check": ("Check",),
    "harness.records.record": ("RunRecord", "load_record"),
}


def __getattr__(name: str) -> "Any":
    from importlib import import_module

    for module, names in _HOMES.items():
        if name in names:
            return globals().setdefault(name, getattr(import_module(f"tribo.{module}"), name))
    raise AttributeError(f"module 'tribo' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
