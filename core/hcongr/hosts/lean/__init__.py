"""Lean 4 as a host."""
