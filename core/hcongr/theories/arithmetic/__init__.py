"""Arithmetic on `Nat`, `Int` and `Fin`. `docs/arithmetic.md` describes the method."""
