import math

import numpy as np
import pytest

import tribo
from tribo.solvers.spherical_pad.cautions import coefficient_cautions
from tribo.solvers.spherical_pad.flutter import flutter
from tribo.solvers.spherical_pad.pad import GasPad, GasPadShape
from tribo.solvers.spherical_pad.tilt import balance

AIR = {"form": "dimensional", "viscosity": "1.85e-5 Pa*s", "ambient_pressure": "1 atm", "refinement": 0.4}
FLUTTERING = AIR | {
    "pads": 5, "pad_arc": "59.205 deg", "pivot_offset": 0.624, "preload": 0.559, "radius": "8.6506 mm",
    "radial_clearance": "7.8961 um", "speed": "2.2738e5 rpm", "meridian_start": "45 deg",
    "meridian_end": "90 deg", "mirrored": True, "applied_radial_load": "1.5341 N",
    "applied_axial_load": "0.27476 N", "pad_inertia": "6.0247e-9 kg*m^2",
}  # fmt: skip
UNDAMPED = AIR | {
    "pads": 6, "pad_arc": "46.487 deg", "pivot_offset": 0.565, "preload": 0.398, "radius": "22.503 mm",
    "radial_clearance": "25.983 um", "speed": "62552 rpm", "geometry": "cylindrical", "length_ratio": 0.516,
    "applied_radial_load": "3.2517 N", "pad_inertia": "5.4937e-7 kg*m^2",
}  # fmt: skip


def unsafe(design, **changes):
    result = tribo.solve("spherical-pad", **design | changes)
    return " ".join(warning for warning in result.trust.warnings if warning.topic == "safety")


def test_flutter_is_named_with_its_frequency():
    """A separate calculation has the far pad, the slowest, at 0.63 of the speed."""
    assert float(unsafe(FLUTTERING).split("flutter, at ")[1].split()[0]) == pytest.approx(0.63, abs=0.015)
    assert "flutter" not in unsafe(FLUTTERING, pad_inertia="1e-9 kg*m^2")


def test_negative_coefficients_are_named():
    assert "Negative damping in cyy" in unsafe(UNDAMPED)
    assert "Negative stiffness in kxx and kyy" in unsafe(UNDAMPED, pad_inertia="1e-8 kg*m^2")
    assert not unsafe(UNDAMPED, pad_inertia="1e-8 kg*m^2", speed="10000 rpm")


def test_a_negative_coefficient_between_the_axes_is_named():
    coupled = np.array([[1, 2, 0], [2, 1, 0], [0, 0, 0]]) + 1j * np.array([[1, 2, 0], [-2, 1, 0], [0, 0, 0]])
    (warning,) = coefficient_cautions(coupled, 0.0)
    assert warning.startswith("Negative stiffness along")


@pytest.mark.parametrize(("number", "approach"), [(15.0, 0.3), (40.0, 0.5), (300.0, 0.7)])
def test_flutter_starts_where_the_tilts_damping_changes_sign(number, approach):
    """The threshold from the frequency response alone: Z is real there, and equals I γ²."""
    from scipy.optimize import brentq

    rest = balance(
        GasPad(GasPadShape(math.radians(70), 0.62, 0.8, 1.57), number, refinement=0.3), approach, 0.0
    )
    ratios = np.geomspace(0.05, 5, 25)
    first = next(i for i, ratio in enumerate(ratios) if rest.impedance(ratio)[1, 1].imag > 0)
    ratio = brentq(lambda trial: rest.impedance(trial)[1, 1].imag, ratios[first - 1], ratios[first])
    threshold = rest.impedance(ratio)[1, 1].real / ratio**2
    assert flutter(rest, 0.98 * threshold) is None
    assert flutter(rest, 1.02 * threshold).imag == pytest.approx(ratio, rel=0.02)


def test_even_a_massless_pad_can_flutter():
    """Z circles the origin backwards: it is negative where its damping changes sign."""
    rest = balance(GasPad(GasPadShape(math.radians(70), 0.62, 0.8, 1.57), 1000.0, refinement=0.3), 0.2, 0.0)
    below, above = (rest.impedance(ratio)[1, 1] for ratio in (0.79, 0.85))
    assert below.imag < 0 < above.imag and max(below.real, above.real) < 0
    assert flutter(rest, 0.0).imag == pytest.approx(0.8, abs=0.05)


def test_the_power_does_not_drop_when_a_pad_loses_its_tilt():
    design = {"pads": 5, "pad_arc": "60 deg", "pivot_offset": 0.5, "preload": 0.15, "bearing_number": 2}
    design |= {"geometry": "cylindrical", "length_ratio": 0.5, "refinement": 0.25}
    runs = [tribo.solve("spherical-pad", **design, eccentricity=shift) for shift in (0.05, 0.2, 0.35, 0.5)]
    assert runs[0].value("unloaded_pads") == 0 < runs[-1].value("unloaded_pads")
    assert (np.diff([run.value("friction_torque") for run in runs]) > 0).all()
