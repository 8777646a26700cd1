"""A map on a page."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import folium
import streamlit as st
from streamlit_folium import st_folium

from vrptw_core.reports.leaflet import DayMap

from .widgets import guarded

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
