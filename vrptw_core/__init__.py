"""A depot and route planner. What this file exports is the public interface; every submodule is private."""
