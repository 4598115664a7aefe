"""Operators that are associative, commutative or idempotent, or that have an identity."""
