"""Answers for a context: whether two terms are equal, and whether a goal holds."""
