"""The release that later versions must stay compatible with, taken from git history."""

import io
import subprocess
import tarfile
from pathlib import Path

RELEASE = "ca5f413"
CHECKOUT = Path(__file__).resolve().parent.parent


def extract(folder: Path) -> bool:
    """Put the release's files in a folder. False if there is no git, or no such history."""
    try:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=CHECKOUT)
    except (OSError, subprocess.CalledProcessError):
        return False
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return True
