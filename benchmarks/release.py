"""The releases that later versions must stay compatible with, taken from git history."""

import io
import subprocess
import tarfile
from pathlib import Path

# By version, the oldest first. docs/architecture.md says how to add one.
RELEASES = {"0.1.0": "ca5f413", "0.2.0": "9aa3485"}
CHECKOUT = Path(__file__).resolve().parent.parent


def extract(commit: str, folder: Path) -> bool:
    """Put a release's files in a folder. False if there is no git, or no such history."""
    try:
        archive = subprocess.check_output(["git", "archive", commit], cwd=CHECKOUT)
    except (OSError, subprocess.CalledProcessError):
        return False
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return True
