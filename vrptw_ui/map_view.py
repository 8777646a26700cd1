"""A map on a page. Panning and zooming never rerun the page."""

from collections.abc import Callable
from typing import NamedTuple

import folium
import streamlit as st
from streamlit_folium import st_folium

from vrptw_core.reports.leaflet import DayMap

from .widgets import guarded

# The count makes a second click on the same place a change too.
_CLICK_FACTS = ("last_active_drawing", "last_object_clicked", "last_object_clicked_count")


class MapClick(NamedTuple):
    """`kind` is "customer", "route" or "depot". If `dragged`, (x, y) is where it was dropped."""

    kind: str
    id: str
    x: float
    y: float
    dragged: bool


def show_map(
    day_map: DayMap,
    key: str,
    *,
    height: int = 480,
    layers: list[folium.FeatureGroup] | None = None,
    on_click: Callable[[MapClick], object] | None = None,
) -> None:
    """`layers` may change without the map losing its view. `on_click` runs once for each click, before the page."""

    def clicked() -> None:
        reported = st.session_state[key]
        facts = (reported.get("last_active_drawing") or {}).get("properties") or {}
        if on_click is not None and "kind" in facts and (at := reported.get("last_object_clicked")):
            x, y = day_map.point_at(at["lat"], at["lng"])
            on_click(MapClick(facts["kind"], facts["id"], x, y, bool(facts.get("dragged"))))

    st_folium(
        day_map,
        key=key,
        height=height,
        width=None,
        feature_group_to_add=layers,
        returned_objects=list(_CLICK_FACTS) if on_click else [],
        on_change=guarded(clicked),
    )
