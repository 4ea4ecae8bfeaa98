"""A flat gas damper far above its corner frequency is a spring: k = p A / h."""

import math


def solve(inputs):
    area = math.pi * (inputs["outer_radius"] ** 2 - inputs["inner_radius"] ** 2)
    return {"stiffness": inputs["ambient_pressure"] * area / inputs["clearance"]}
