"""The tests, in folders that mirror the package. `project/` covers scripts and benchmarks."""
