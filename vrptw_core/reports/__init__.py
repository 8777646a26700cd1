"""Maps, charts, tables and exports of a plan. Private: import from `vrptw_core`."""
