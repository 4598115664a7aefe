"""Congruence closure over heterogeneous equality. It knows no theory by name."""
