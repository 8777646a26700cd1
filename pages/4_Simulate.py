import streamlit as st

from vrptw_ui.frame import need_plan, page, title_bar
from vrptw_ui.simulate.controls import traffic_controls
from vrptw_ui.simulate.days import show_days
from vrptw_ui.simulate.reliable import show_reliable
from vrptw_ui.steps import step_button
from vrptw_ui.text import errors_shown

with page("simulate") as workspace:
    plan = need_plan(workspace)
    with title_bar():
        step_button("what-if", primary=False)
    traffic = traffic_controls(workspace)
    days, reliable = st.tabs(["Replay and risk", "Make it reliable"], key="simulate-tab", on_change="rerun")
    with days, errors_shown():
        if days.open:
            show_days(workspace, plan, traffic)
    with reliable, errors_shown():
        if reliable.open:
            show_reliable(workspace, plan, traffic)
