"""`hcongr/prove`: its handler, and the small server that a tactic starts for it alone."""
