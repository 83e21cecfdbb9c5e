"""Every benchmark, one after another: `python -m benchmarks`. Run it on an idle machine."""

import subprocess
import sys

# Each gets a process of its own, so that none inherits another's memory or threads.
for name in (
    "kernels",
    "reading",
    "checking",
    "judging",
    "marking",
    "redraw",
    "classroom",
    "heavy",
    "excuses",
):
    print(f"\n## {name.capitalize()}\n", flush=True)
    subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], check=True)
