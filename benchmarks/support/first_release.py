"""The first release's code, as a peer to measure against."""

import io
import os
import subprocess
import tarfile
from pathlib import Path

COMMIT = "30c82cf"
_CLONE = Path(__file__).parents[2]


def first_release_file(path: str) -> bytes:
    return subprocess.run(
        ["git", "show", f"{COMMIT}:{path}"], cwd=_CLONE, capture_output=True, check=True
    ).stdout


def first_release(scratch: Path) -> str:
    """Unpacks it from this clone's history, and gives the PYTHONPATH that runs it."""
    archive = subprocess.run(["git", "archive", COMMIT], cwd=_CLONE, capture_output=True, check=True)
    root = scratch / COMMIT
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(root, filter="data")
    return os.pathsep.join(
        str(root / folder) for folder in (".", "workers", "crawler", "lexicon", "pipeline")
    )
