"""Benchmarks. They print ratios that are measured in one run; no test is timed."""
