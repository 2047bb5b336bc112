"""Measurements that are too slow or too machine-bound to be tests. docs/performance.md has the results."""
