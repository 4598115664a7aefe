"""The documents that an editor has open: their text, their versions and their checking."""
