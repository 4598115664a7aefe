"""Writes documents in the languages of other proof assistants."""
