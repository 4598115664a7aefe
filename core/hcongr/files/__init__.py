"""Documents as files: from their bytes to their text."""
