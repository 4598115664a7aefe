"""The theories: what the closure knows beyond congruence. `registry.py` lists them."""
