"""The forms of proof: `by` inside a term, `have`, `calc`, `induction` and `cases`."""
