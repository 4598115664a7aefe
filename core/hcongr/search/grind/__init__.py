"""`grind`: a search by cases over the closure, with backjumping and learning. See docs/grind.md."""
