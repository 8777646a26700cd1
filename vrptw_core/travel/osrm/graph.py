"""An OpenStreetMap file made into OSRM's graph, once."""

import hashlib
import shutil
import subprocess
import tempfile
from pathlib import Path

from platformdirs import user_cache_path

from ...model.errors import InputError
from .programs import Programs
from .tables import OnProgress

GRAPH = "map.osrm"
_SUFFIXES = (".pbf", ".osm", ".osm.bz2", ".osm.gz")


def built_graph(programs: Programs, osm: Path, on_progress: OnProgress) -> Path:
    """The graph's path in the cache, which is keyed by the map's content and OSRM's version."""
    suffix = next((suffix for suffix in _SUFFIXES if osm.name.lower().endswith(suffix)), None)
    if suffix is None:
        raise InputError(f"{osm} is not a street map. Give an OpenStreetMap extract, such as city.osm.pbf.")
    folder = user_cache_path("vrptw-planner") / "streets" / _key(programs, osm)
    if not folder.is_dir():
        try:
            folder.parent.mkdir(parents=True, exist_ok=True)
            # Built aside and then renamed, so that an interrupted build is never taken for a graph.
            with tempfile.TemporaryDirectory(dir=folder.parent, prefix="building-") as scratch:
                draft = Path(scratch, "graph")
                draft.mkdir()
                _build(programs, osm, draft / f"map.osm{suffix.removeprefix('.osm')}", on_progress)
                draft.rename(folder)
        except OSError as error:
            if not folder.is_dir():  # Otherwise another process has just built the same graph.
                raise InputError(f"The street graph cannot be kept in {folder.parent}: {error.strerror}.") from error
    return folder / GRAPH


def _key(programs: Programs, osm: Path) -> str:
    try:
        with osm.open("rb") as file:
            digest = hashlib.file_digest(file, "sha256")
    except OSError as error:
        raise InputError(f"{osm} cannot be read: {error.strerror}.") from error
    digest.update(_run([programs.paths["extract"], "--version"], "OSRM's programs do not run here").encode())
    digest.update(programs.profile.read_bytes())
    return digest.hexdigest()[:24]


def _build(programs: Programs, osm: Path, copy: Path, on_progress: OnProgress) -> None:
    shutil.copyfile(osm, copy)  # OSRM writes beside its input.
    graph = copy.with_name(GRAPH)
    steps: dict[str, list[str | Path]] = {
        # With larger components, a customer on an island is moved to the mainland without a word.
        "extract": [copy, "--profile", programs.profile, "--small-component-size", "1"],
        "partition": [graph],
        "customize": [graph],
    }
    failure = f"{osm} cannot be made into a street graph. Check that it is a whole OpenStreetMap file with streets"
    for done, (step, arguments) in enumerate(steps.items()):
        on_progress(done / len(steps), f"Building the street graph, once for this map: {step}")
        _run([programs.paths[step], *arguments], failure)
    copy.unlink()


def _run(command: list[str | Path], failure: str) -> str:
    try:
        ran = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    except OSError as error:
        raise InputError(f"{failure}: {error.strerror}.") from error
    if ran.returncode:
        raise InputError(f"{failure}. OSRM said: {last_words(ran.stderr or ran.stdout)}")
    return ran.stdout


def last_words(log: str) -> str:
    return log.strip().rpartition("\n")[2].strip() or "nothing"
