"""What an editor asks of a document. Questions take offsets, and answers are plain data."""
