"""The paper's second theorem as a fixed point, over terms as nested tuples. Slow and plain."""

from itertools import combinations


def subterms(term):
    """A term is `(head, *arguments)`. Each partial application counts."""
    found = [term[:length] for length in range(1, len(term) + 1)]
    return found + [part for argument in term[1:] for part in subterms(argument)]


def closure(terms, equations, type_of):
    """Maps each subterm to its class. A term is congruent to another by any `hcongr_n`."""
    sides = [side for equation in equations for side in equation]
    universe = {part: frozenset([part]) for term in terms + sides for part in subterms(term)}

    def merge(a, b):
        joined = universe[a] | universe[b]
        universe.update(dict.fromkeys(joined, joined))

    def congruent(a, b):
        for count in range(1, min(len(a), len(b))):
            if universe[a[-count]] is not universe[b[-count]]:
                return False
            f, g = a[:-count], b[:-count]
            if universe[f] is universe[g] and type_of(f) == type_of(g):
                return True
        return False

    for a, b in equations:
        merge(a, b)
    changed = True
    while changed:
        changed = False
        for a, b in combinations(universe, 2):
            if universe[a] is not universe[b] and congruent(a, b):
                merge(a, b)
                changed = True
    return universe
