"""A package, so that the shared browser and server end with these tests."""
