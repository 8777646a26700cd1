"""A plan as a file to hand over. Private: import from `vrptw_core`."""
