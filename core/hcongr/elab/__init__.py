"""From syntax to checked terms: names, implicit arguments, unification and instance search."""
