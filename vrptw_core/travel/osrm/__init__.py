"""Real streets, through OSRM. Private: import from `vrptw_core`."""
