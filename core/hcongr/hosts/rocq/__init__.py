"""Rocq as a host."""
