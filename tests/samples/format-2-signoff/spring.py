import subprocess
import sys

import numpy as np

subprocess.run([sys.executable, "-V"])  # something that cannot be watched everywhere


def solve(inputs):
    area = np.pi * inputs["outer_radius"] ** 2
    return {"stiffness": inputs["ambient_pressure"] * area / inputs["clearance"]}
