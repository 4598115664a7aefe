"""What is in scope at a point: names, hypotheses, instances and options. It knows no text."""
