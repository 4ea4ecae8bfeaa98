"""The laws that any right solver obeys, as chains of calls.

No set of separate designs shows a solver that remembers an old answer, or one that is noisy. That takes a
call that is made again, and a pair of calls that differ in one input.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any

from tribo.harness.planning.designs import Design, ScopeDesigns
from tribo.harness.records.plan import DrawnCase, DrawnLaw
from tribo.harness.records.scope import Span
from tribo.harness.trust.reference import Unusable
from tribo.model.usual import Symmetry

_CHAINS = 2  # each input is changed, and each symmetry tried, from so many designs
_MOST_STARTS = 8  # more are tried for those that could not be
_FACTORS = (1.6, 0.625, 1.25, 0.8, 1.1, 0.9)  # the largest change that stays in the scope is taken
Step = tuple[str, DrawnCase]  # the input that was changed, and the case that it gave


def draw_laws(
    designs: ScopeDesigns,
    cases: Sequence[DrawnCase],
    bounds: Mapping[str, Span],
    spread: Callable[..., list[Any]],
) -> tuple[list[DrawnCase], list[DrawnLaw]]:
    """The calls that the laws need, in the order in which they must be made, and the laws among them."""
    calls: list[DrawnCase] = []
    laws: list[DrawnLaw] = []

    def call(case: DrawnCase) -> DrawnCase:
        calls.append(case.model_copy(update={"name": f"law {len(calls) + 1}", "role": "law"}))
        return calls[-1]

    def relate(kind: Any, of: str, first: DrawnCase, second: DrawnCase, **more: Any) -> None:
        both = {name: 1.0 for name in first.expected if name in second.expected}
        more = {"factors": both} | more
        laws.append(DrawnLaw(kind=kind, of=of, first=first.name, second=second.name, **more))

    taken = {name: [c.inputs[name] for c in cases if name in c.inputs] for c in cases for name in c.inputs}
    starts = [(case, list(case.inputs)) for case in cases[:_CHAINS]]
    chains = spread(_chain, [(*start, taken, bounds) for start in starts], "drawing laws")
    left = taken.keys() - {name for chain in chains for name, _ in chain}
    for case in [case for case in cases[_CHAINS:] if left & case.inputs.keys()][:_MOST_STARTS]:
        if chain := _chain(designs, case, [name for name in case.inputs if name in left], taken, bounds):
            starts.append((case, []))
            chains.append(chain)
            left -= {name for name, _ in chain}
    for number, ((start, _), chain) in enumerate(zip(starts, chains, strict=True)):
        last = call(start)
        relate("repeat", "later", start, last)
        for name, case in chain:
            relate("response", name, last, last := call(case))
        if number == 0:
            relate("repeat", "at once", last, call(last))
    for symmetry in designs.usual.symmetries:
        images = ((case, _image(designs, case, symmetry, bounds)) for case in cases[:_MOST_STARTS])
        found = ((case, image) for case, image in images if image)
        for _, (case, (image, factors)) in zip(range(_CHAINS), found, strict=False):
            relate("symmetry", symmetry.name, case, call(image), factors=factors, cause=symmetry.cause)
    return calls, laws


def _chain(
    designs: ScopeDesigns,
    start: DrawnCase,
    names: Sequence[str],
    taken: Mapping[str, Sequence[Any]],
    bounds: Mapping[str, Span],
) -> list[Step]:
    """From `start`, one input after another is changed. One that the scope holds fixed is passed over."""
    chain: list[Step] = []
    design = start.inputs
    for name in names:
        for value in _other_values(designs, design, name, taken[name]):
            with suppress(Unusable):
                chain.append((name, designs.case(design | {name: value}, bounds)))
                design = chain[-1][1].inputs
                break
    return chain


def _other_values(designs: ScopeDesigns, design: Design, name: str, taken: Sequence[Any]) -> Iterator[Any]:
    """Multiples of a size; for anything else, such as a choice or a temperature, values of other cases."""
    value, declared = design[name], designs.model.input_fields[name]
    others = [one for one in taken if one != value]
    if isinstance(value, float) and value and "temperature" not in declared.kinds:
        yield from (designs.tidy(name, value * factor, design) for factor in _FACTORS)
    else:
        yield from [one for index, one in enumerate(others) if one not in others[:index]][:3]


def _image(
    designs: ScopeDesigns, case: DrawnCase, symmetry: Symmetry, bounds: Mapping[str, Span]
) -> tuple[DrawnCase, dict[str, float]] | None:
    """The case under the symmetry, and the factor of each output that the reference shows to obey it."""
    for factor in symmetry.factors:
        design = case.inputs | {
            name: [v * factor**power for v in value] if isinstance(value, list) else value * factor**power
            for name, power in symmetry.inputs.items()
            if (value := case.inputs.get(name))
        }
        with suppress(Unusable):
            image = designs.case(design, bounds)
            factors = {name: float(factor ** symmetry.outputs.get(name, 0)) for name in case.expected}
            obeying = {
                name: times
                for name, times in factors.items()
                if name in image.expected
                and abs(image.expected[name] - times * case.expected[name])
                <= image.errors[name] + 1e-6 * image.sizes[name]
            }
            return (image, obeying) if obeying and design != case.inputs else None
    return None
