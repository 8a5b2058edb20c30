"""Seeded, synthetic data for the demo, the tests and the benchmark."""
