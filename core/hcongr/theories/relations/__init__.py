"""Relations that are reflexive, symmetric or equivalences, and functions that respect them."""
