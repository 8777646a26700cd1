"""The published genetic algorithm and the hybrid search. Private: import from `vrptw_core`."""
