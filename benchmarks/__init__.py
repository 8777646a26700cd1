"""Measurements of speed, memory and plan quality. Run each as `python -m benchmarks.NAME`."""
