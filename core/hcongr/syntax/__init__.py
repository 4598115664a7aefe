"""Text to trees, and terms back to text."""
