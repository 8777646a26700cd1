"""Where OSRM's programs are on this machine."""

import shlex
import shutil
import sys
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from ...model.errors import InputError

# The `roads` extra installs only from Python 3.12, but the programs in its wheel run beside any Python.
BESIDE_PYTHON = Path(sys.prefix, "osrm-programs")
_STEPS = ("extract", "partition", "customize", "routed")


@dataclass(frozen=True)
class Programs:
    """The path of `osrm-STEP` for each step, and the profile that says how cars drive."""

    paths: dict[str, str]
    profile: Path


def find_programs() -> Programs:
    """From the `roads` extra, else from beside Python, else from PATH."""
    extra = find_spec("osrm")
    packages = [*((extra and extra.submodule_search_locations) or ()), BESIDE_PYTHON / "osrm"]
    for folder in (*(Path(package, "bin") for package in packages), None):
        paths = {step: path for step in _STEPS if (path := shutil.which(f"osrm-{step}", path=folder))}
        if len(paths) == len(_STEPS) and (profile := _car_profile(Path(paths["extract"]))):
            return Programs(paths, profile)
    raise InputError(
        "--osm needs OSRM's programs and its car.lua profile, which were not found. Install them with:\n"
        f"  {shlex.join(install_command())}\nor put your own on PATH, or name a running server with --osrm."
    )


def install_command() -> list[str]:
    options = ["--python-version", "3.12", "--only-binary", ":all:", "--no-deps", "--upgrade"]
    return [sys.executable, "-m", "pip", "install", "--target", str(BESIDE_PYTHON), *options, "osrm-bindings"]


def _car_profile(program: Path) -> Path | None:
    prefix = program.resolve().parents[1]
    # OSRM's own container image keeps its profiles in /opt.
    folders = (prefix / "share/profiles", prefix / "share/osrm/profiles", prefix / "profiles", Path("/opt"))
    return next((folder / "car.lua" for folder in folders if (folder / "car.lua").is_file()), None)
