"""The `vrptw` command: one module for each subcommand. Private."""
