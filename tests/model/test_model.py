import pickle
from dataclasses import dataclass

from tribo.model import Model, declare
from tribo.model.declaration import values_of
from tribo.solvers.catalogue import model_named


def test_implied_values_are_understood_but_not_among_the_inputs():
    @dataclass(frozen=True, kw_only=True)
    class Inputs:
        length: float = declare("length", "")
        width: float | None = declare("length", "", default=None, implied=lambda inputs: 2 * inputs.length)
        pads: int | None = declare("integer", "", default=None, implied=0)
        depth: float | None = declare("length", "", default=None)

    model = Model(name="plate", title="", inputs=Inputs, outputs=Inputs, solver="")
    inputs = model.build({"length": 1.0})
    assert values_of(inputs) == {"length": 1.0}
    assert model.understood(inputs) == {"length": 1.0, "width": 2.0, "pads": 0}
    assert model.understood(model.build({"length": 1.0, "width": 5.0}))["width"] == 5.0


def test_a_model_goes_to_another_process_by_name():
    assert pickle.loads(pickle.dumps(model_named("journal"))) is model_named("journal")


def test_an_alias_is_read_as_its_choice():
    field = declare("choice", "", choices=("ISO VG 32",), aliases={"VG 32": "ISO VG 32"}).metadata["tribo"]
    assert (field.read("vg32", "choice"), field.range("choice")) == ("ISO VG 32", "ISO VG 32")
