"""A map on a page, and the choice of what lies under it."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import folium
import streamlit as st
from streamlit_folium import st_folium

from vrptw_core.reports.base_maps import BASE_MAPS, DEFAULT_BASE_MAP, base_map_for
from vrptw_core.reports.leaflet import DayMap

from . import hosting
from .widgets import bound, guarded
from .workspace import Workspace

_OWN = "own"
# Anything more, such as the bounds, would rerun the page at every pan.
_CLICK_FIELDS = ["last_active_drawing", "last_object_clicked_count"]


class Click(NamedTuple):
    """`kind` is "customer", "route" or "depot". A depot that was dragged has its new (x, y) in `dragged_to`."""

    kind: str
    id: str
    dragged_to: tuple[float, float] | None = None


def show_map(
    day_map: DayMap,
    key: str,
    height: int = 460,
    on_click: Callable[[Click], object] | None = None,
    overlays: Sequence[folium.FeatureGroup] = (),
) -> None:
    """`overlays` change without the map being drawn again. `on_click` is a callback, and may raise `InputError`."""

    def clicked() -> None:
        feature = st.session_state[key].get("last_active_drawing")
        if on_click is not None and feature and "kind" in (facts := feature["properties"]):
            place = day_map.point_at(*feature["geometry"]["coordinates"][::-1]) if facts.get("dragged") else None
            on_click(Click(facts["kind"], facts["id"], place))

    st_folium(
        day_map,
        key=key,
        height=height,
        width=None,
        returned_objects=_CLICK_FIELDS if on_click else [],
        feature_group_to_add=list(overlays) or None,
        on_change=guarded(clicked),
        render=False,
    )


def base_map(workspace: Workspace) -> str:
    """What to pass to a map: a key of `BASE_MAPS`, or a tile URL."""
    choice = _choice(workspace)
    return (_tile_url() or "none") if choice == _OWN else choice


def base_map_menu(workspace: Workspace) -> None:
    labels = {key: each.label for key, each in BASE_MAPS.items()} | {_OWN: "Your own tile server"}
    with st.popover("Base map", icon=":material/layers:"):
        bound(
            st.radio, "Base map", _choice(workspace), lambda choice: workspace.set_result("base_map", choice),
            key="base-map", options=list(labels), format_func=labels.get, label_visibility="collapsed",
        )  # fmt: skip
        if _choice(workspace) == _OWN:
            example = "https://tiles.example.org/{z}/{x}/{y}.png"
            bound(st.text_input, "Tile URL", _tile_url(), _set_tile_url, key="tile-url", placeholder=example)
        st.caption("Your browser fetches the tiles, so their server learns which area you look at.")


def _choice(workspace: Workspace) -> str:
    choice = workspace.result("base_map")
    if choice in (*BASE_MAPS, _OWN):
        return str(choice)
    return hosting.options.base_map or (_OWN if hosting.options.tile_url else DEFAULT_BASE_MAP)


def _tile_url() -> str:
    """A typed address stays with the tab: a workspace file from somebody else must not be able to name a server."""
    return st.session_state.get("own-tiles") or hosting.options.tile_url or ""


def _set_tile_url(url: str) -> None:
    if url.strip():
        base_map_for(url.strip())
    st.session_state["own-tiles"] = url.strip()
