"""Each module in `subjects` has a `measure(sample)` that yields figures. docs/performance.md has the method."""
