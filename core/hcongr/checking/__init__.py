"""Checking commands one after another, and again after an edit only where it matters."""
