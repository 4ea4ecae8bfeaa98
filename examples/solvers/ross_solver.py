"""ROSS (`ross-rotordynamics` 3.1.0) as an outside solver of the model `journal`.

With ROSS and tribo in one environment, ROSS is imported once:

    tribo validate --only lund-thomsen --solver examples/solvers/ross_solver.py:solve

With ROSS in an environment of its own, a solver file keeps it alive between calls:

    tribo validate --only lund-thomsen --solver examples/solvers/ross.toml

It offers plain, lobed and tilting-pad bearings, laminar, at one viscosity and under a given load. It declines
the rest.
"""

import json
import math
import sys

import ross

DOWN = 1.5 * math.pi  # ROSS's frame is tribo's: the load is along -y, and the spin from x to y
UNITS = {
    "eccentricity_ratio": "", "attitude_angle": "rad", "min_film_thickness": "m",
    "kxx": "N/m", "kxy": "N/m", "kyx": "N/m", "kyy": "N/m",
    "cxx": "N*s/m", "cxy": "N*s/m", "cyx": "N*s/m", "cyy": "N*s/m",
}  # fmt: skip
# Any other input asks for physics that ROSS lacks, or models in another way.
OFFERED = {
    "model", "method", "thermal", "refinement", "viscosity", "density", "specific_heat", "inlet_temperature",
    "load", "speed", "radius", "length", "radial_clearance", "grooves", "groove_arc", "groove_angle",
    "bore", "pads", "pad_arc", "preload", "pivot_offset", "load_direction", "pad_angle", "pad_thickness",
    "pad_inertia", "pivot_stiffness", "whirl_ratio", "roughness",
}  # fmt: skip
USUAL = {"cavitation": "reynolds", "turbulence": "laminar"}


def build(given, centres, arc, grid=(120, 20), **more):
    """ROSS's bearing, which solves as it is made. `given` holds tribo's inputs as plain SI numbers."""
    viscosity, preload, count = given.get("viscosity", math.nan), given.get("preload", 0.0), len(centres)
    oil = {
        "liquid_viscosity1": viscosity,
        "temperature1": 313.15,
        "liquid_viscosity2": viscosity,
        "temperature2": 373.15,
        "liquid_density": given.get("density", 860.0),
        "liquid_specific_heat": 2000.0,
        "liquid_thermal_conductivity": 0.13,
    }
    settings = {
        "speed": [given["speed"]],
        "weight": given["load"],
        "journal_diameter": 2 * given["radius"],
        "radial_clearance": given["radial_clearance"] * (1 - preload),  # ROSS's is the assembled one
        "pad_thickness": given.get("pad_thickness", given["radius"] / 2),
        "pivot_angle": [centre % (2 * math.pi) for centre in centres],
        "pad_arc": [arc] * count,
        "pad_axial_length": [given["length"]] * count,
        "preload": [preload] * count,
        "offset": [given.get("pivot_offset", 0.5)] * count,
        "lubricant": oil,
        "oil_supply_temperature": 313.15,
        "oil_flow_v": count * given["speed"] * given["radius"] * given["radial_clearance"] * given["length"],
        "thermal_type": None,
        "re_laminar": 1e8,  # the model is laminar
        "re_turbulent": 1e9,
        "total_ex_film": grid[0],
        "total_ez_film": grid[1],
        "total_ey_film": 10,
        "total_ey_pad": 10,
    }
    if given.get("bore") != "tilting-pad":
        return ross.FixedGeometryBearing(n=0, **settings | more)
    return ross.TiltingPad(n=0, **settings | tilting(given, settings["pad_thickness"]) | more)


def tilting(given, thickness):
    """ROSS takes a pad's inertia from its density, and bends the pad if its pivot yields."""
    span = given["radius"] * given["pad_arc"]
    moment = span * thickness * given["length"] * (thickness**2 + span**2) / 12
    settings = {
        "equilibrium_type": "match_load",
        "pad_density": max(given.get("pad_inertia", 0.0) / moment, 1e-3),  # an unloaded pad needs some
        "excitation_ratio": given.get("whirl_ratio", 1.0),
    }
    if "pivot_stiffness" in given:
        settings |= {"deform_type": "pad_pivot_mechanical", "pivot_stiffness": given["pivot_stiffness"]}
        settings |= {"pad_E": 1e17}
    return settings


def results(given, bearing):
    found = bearing._results.outputs[0]
    x, y = (found[name][0] * (1 - given.get("preload", 0.0)) for name in ("xj_cb", "yj_cb"))
    return {
        "eccentricity_ratio": math.hypot(x, y),
        "attitude_angle": math.atan2(x, -y),
        "min_film_thickness": min(found["h_min"][0]),
    } | {name: float(getattr(bearing, name)[0]) for name in UNITS if len(name) == 3}


def decline_the_rest(given):
    extra = [
        name for name, value in given.items() if name not in OFFERED and value and USUAL.get(name) != value
    ]
    if extra:
        raise NotImplementedError(f"not with {', '.join(extra)}")
    if (
        given["method"] != "reynolds"
        or "viscosity" not in given
        or min(given.get("load", 0), given["speed"]) <= 0
    ):
        raise NotImplementedError("only the Reynolds equation, at a given viscosity, load and forward speed")
    if given.get("whirl_ratio") == 0 or ("pivot_stiffness" in given and given.get("pad_inertia")):
        raise NotImplementedError("no whirl ratio of 0, and no inertia on a pivot that yields")


def solve_pads(given, grid=(60, 20), **more):
    pitch = 2 * math.pi / given["pads"]
    first = given.get("pad_angle", pitch / 2 if given.get("load_direction") == "between-pads" else 0.0)
    centres = [DOWN + first + pitch * index for index in range(given["pads"])]
    return results(given, build(given, centres, given["pad_arc"], grid, **more))


def solve_plain(given, **more):
    if count := given.get("grooves"):
        pitch, first = 2 * math.pi / count, given.get("groove_angle", math.pi / count)
        centres = [DOWN + first + pitch * (index + 0.5) for index in range(count)]
        arc = pitch - max(given["groove_arc"], math.radians(1))
        return results(given, build(given, centres, arc, **more))
    # One pad, turned until it starts at the thickest film. At a full 360° ROSS drops the flow round it.
    attitude = math.radians(50)
    for _ in range(20):
        found = results(given, build(given, [DOWN + attitude], math.radians(359), **more))
        if abs(found["attitude_angle"] - attitude) < 1e-3:
            return found
        attitude = found["attitude_angle"]
    raise RuntimeError("the pad's position did not settle")


def solve(inputs):
    """The route for a Python function: quantities in, quantities out."""
    if inputs["model"] != "journal":
        raise NotImplementedError("only the journal bearing")
    given = {name: getattr(value, "magnitude", value) for name, value in inputs.items()}
    decline_the_rest(given)
    found = solve_pads(given) if "pads" in given else solve_plain(given)
    return {name: {"value": value, "unit": UNITS[name]} for name, value in found.items()}


def main():
    """The route for an executable: a line of JSON in, and one out, for each call."""
    for line in sys.stdin:
        request = json.loads(line)
        inputs = {name: v["value"] if isinstance(v, dict) else v for name, v in request["inputs"].items()}
        try:
            reply = {"outputs": solve(inputs | {"model": request["model"]})}
        except NotImplementedError as error:
            reply = {"unsupported": str(error)}
        print(json.dumps({"id": request.get("id")} | reply), flush=True)


if __name__ == "__main__":
    main()
