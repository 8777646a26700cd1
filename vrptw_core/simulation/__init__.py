"""A plan driven through random days, and made reliable. Private: import from `vrptw_core`."""
