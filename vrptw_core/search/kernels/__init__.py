"""The hot loops. They allocate nothing, and run compiled by Numba or as plain Python."""
