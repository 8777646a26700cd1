"""The Depots page."""
