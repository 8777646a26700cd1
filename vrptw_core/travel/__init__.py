"""Distances and times, from straight lines, a table or streets. Private: import from `vrptw_core`."""
