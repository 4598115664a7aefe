"""What the closure knows beyond congruence, one rule a file."""
