"""E-matching: instantiating quantified lemmas modulo the equalities of a closure."""
