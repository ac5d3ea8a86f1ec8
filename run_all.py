"""Regenerate every figure and table. The same as `epilib run` in this folder; try --help."""

import os
import sys
from pathlib import Path

from epilib.cli import main

if __name__ == "__main__":
    os.environ["EPILIB_WORKSPACE"] = str(Path(__file__).resolve().parent)
    sys.exit(main(["run", *sys.argv[1:]]))
