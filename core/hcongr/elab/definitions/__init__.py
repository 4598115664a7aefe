"""Pattern matching and structural recursion, compiled to recursors."""
