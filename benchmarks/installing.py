"""Install a version of the package beside this one, to run on this environment's libraries."""

import functools
import subprocess
import sys
from pathlib import Path

from benchmarks.measuring import run_command

REPOSITORY = Path(__file__).parents[1]
FIRST_RELEASE, LAST_RELEASE = "3593e92", "e4e5a2c"


@functools.cache
def install(folder: Path, commit: str | None) -> Path:
    """Install a commit from git, or with None the working tree, and return the folder that holds the package."""
    target = folder / f"installed_{commit or 'here'}"
    source = f"git+{REPOSITORY.as_uri()}@{commit}" if commit else REPOSITORY
    options = ["--quiet", "--no-deps", "--no-build-isolation", "--target", str(target)]
    subprocess.run([sys.executable, "-m", "pip", "install", *options, source], check=True)
    return target


@functools.cache
def install_release(folder: Path, commit: str | None = LAST_RELEASE) -> Path:
    """Install a version, and have it compile its loops."""
    target = install(folder, commit)
    run_command("demo", target / "demo", package=target)
    return target
