"""Regenerate every figure and table. The same as `epilib run`; try --help."""

import sys

from epilib.cli import main

if __name__ == "__main__":
    sys.exit(main(["run", *sys.argv[1:]]))
