"""Hold a fresh default run to the committed one: all claims checked, and the same files."""

import sys
from pathlib import Path

import pandas as pd

fresh, committed = Path(sys.argv[1]), Path("figures")
ledger, earlier = (pd.read_csv(folder / "ledger.csv") for folder in (fresh, committed))
if len(unsettled := ledger[~ledger.verdict.isin(["reproduced", "differs"])]):
    sys.exit(f"Claims that failed or were not checked:\n{unsettled[['paper', 'claim', 'verdict']]}")

made, kept = (
    {path.relative_to(folder) for path in folder.glob("*/*") if path.suffix != ".ipynb"}
    for folder in (fresh, committed)
)
if made != kept or not ledger.drop(columns="reproduced").equals(earlier.drop(columns="reproduced")):
    sys.exit("figures/ is out of date. Run `make figures` and commit the result.")
print(f"{len(ledger)} claims checked, and {len(made)} figures and tables made.")
