"""A colour family for each depot and a shade for each route, the same on every page.

The hues are Okabe and Ito's, then Paul Tol's: both sets were chosen for colour-blind eyes.
"""

import colorsys
import re
from collections.abc import Sequence
from itertools import count

from ..model.plan import Plan, routes_from
from ..model.problem import Problem

HUES = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a51b5", "#999933", "#a8326a", "#44aa99")
ON_TIME = "#0072b2"
EARLY = "#e69f00"
LATE = "#c1272d"
NEUTRAL = "#6b7280"
COST_PARTS = {"Fixed": "#0072b2", "Distance": "#56b4e9", "Penalty": "#d55e00"}

# (turn of the hue, lightness). Neighbours in this list differ most, and each shows on a light and on a dark page.
_SHADES = ((0.03, 0.62), (-0.02, 0.31), (0.05, 0.47), (-0.04, 0.68), (0.04, 0.37), (-0.04, 0.50))


def depot_colours(problem: Problem) -> dict[str, str]:
    ids = [depot.id for depot in problem.depots]
    slots = _slots(ids, r"D([1-9]\d{0,5})")
    return {depot: _shade(HUES[slot % len(HUES)], slot // len(HUES)) for depot, slot in slots.items()}


def route_colours(plan: Plan) -> dict[str, str]:
    """By route name. A lone depot has no family to keep apart from, so its routes take every hue."""
    colours = {}
    families = depot_colours(plan.problem)
    for depot, family in families.items():
        hues = HUES if len(families) == 1 else (family,)
        names = [route.name for route in routes_from(plan, depot)]
        for name, slot in _slots(names, rf"{re.escape(depot)}-([1-9]\d{{0,5}})").items():
            colours[name] = _shade(hues[slot % len(hues)], slot // len(hues))
    return {route.name: colours[route.name] for route in plan.routes}


def ink_on(colour: str) -> str:
    """Black or white, whichever reads better on the colour."""
    red, green, blue = bytes.fromhex(colour[1:])
    return "#111827" if 0.299 * red + 0.587 * green + 0.114 * blue > 150 else "#ffffff"


def _slots(names: Sequence[str], numbered: str) -> dict[str, int]:
    """A numbered name keeps its number, so that D2 keeps its colour when D1 goes. Others fill the gaps in order."""
    own = {name: int(match[1]) - 1 for name in names if (match := re.fullmatch(numbered, name))}
    taken = set(own.values())
    gaps = (slot for slot in count() if slot not in taken)
    return {name: own[name] if name in own else next(gaps) for name in names}


def _shade(colour: str, number: int) -> str:
    if number == 0:
        return colour
    hue, _, saturation = colorsys.rgb_to_hls(*(part / 255 for part in bytes.fromhex(colour[1:])))
    if number <= len(_SHADES):
        turn, lightness = _SHADES[number - 1]
    else:
        # Irrational steps fill the same range evenly, and never come back to a shade.
        turn, lightness = 0.1 * (number * 0.7549 % 1) - 0.05, 0.31 + 0.37 * (number * 0.5698 % 1)
    parts = colorsys.hls_to_rgb((hue + turn) % 1, lightness, min(saturation, 0.8))
    return "#" + bytes(round(255 * part) for part in parts).hex()
