"""The lock must resolve to wheels on every platform and Python that the README names."""

import itertools
import os
import subprocess
import sys

PLATFORMS = [
    "x86_64-manylinux_2_28",
    "aarch64-manylinux_2_28",
    "x86_64-apple-darwin",
    "aarch64-apple-darwin",
    "x86_64-pc-windows-msvc",
]
PYTHONS = ["3.11", "3.12", "3.13", "3.14"]
EXCEPTIONS = {("x86_64-apple-darwin", "3.14")}  # Numba left Intel Macs before this Python came
EXTRAS = [f"--extra={extra}" for extra in ("dev", "cluster", "lab", "site")]

faults = []
for platform, python in sorted(set(itertools.product(PLATFORMS, PYTHONS)) - EXCEPTIONS):
    command = ["uv", "pip", "compile", "pyproject.toml", *EXTRAS, "--only-binary=:all:", "--quiet"]
    command += ["--constraint=requirements.lock", f"--python-platform={platform}"]
    environment = os.environ | {"MACOSX_DEPLOYMENT_TARGET": "14.0"}
    result = subprocess.run(
        [*command, f"--python-version={python}"], env=environment, capture_output=True, text=True
    )
    if result.returncode:
        faults.append(f"{platform}, Python {python}: {result.stderr}")
sys.exit("\n".join(faults) or None)
