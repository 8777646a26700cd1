"""The day, its settings, a plan, and the one evaluator that prices plans. Private: import from `vrptw_core`."""
