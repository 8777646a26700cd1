"""The planner's hand: functions from a plan to a changed plan. Private: import from `vrptw_core`."""
