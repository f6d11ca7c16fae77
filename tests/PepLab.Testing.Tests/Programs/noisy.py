"""Gradient descent in a library that prints in every way, from its import on."""
from peplab_oracles import ask, serve

import os
import subprocess

print("a banner with a γ", flush=True)


def run(params, points):
    x = points["x"]
    os.write(1, b"from compiled code\n")
    subprocess.run(["echo", "from a child"], check=True, timeout=60)
    for _ in range(params["N"]):
        x = [a - g for a, g in zip(x, ask("grad", "f", x))]
    return {"x": x}


serve(run)
