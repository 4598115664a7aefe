"""Slow decision procedures that share nothing with the theory of operators.

A term is a letter, `("f", t)` or `("op", s, t)`. The letter `e` is the identity, if there is one.
"""

from collections import Counter
from itertools import combinations


def _key(monomial):
    return monomial.total(), sorted(monomial.elements())


def _reduced(monomial, rules):
    while rule := next((rule for rule in rules if rule[0] <= monomial), None):
        monomial = monomial - rule[0] + rule[1]
    return monomial


def _completed(equations):
    """Buchberger's algorithm on binomials, with every pair and no simplifying of rules."""
    rules, todo = [], list(equations)
    while todo:
        smaller, larger = sorted([_reduced(side, rules) for side in todo.pop(0)], key=_key)
        if smaller != larger:
            for lhs, rhs in rules:
                both = lhs | larger
                todo.append((both - lhs + rhs, both - larger + smaller))
            rules.append((larger, smaller))
    return rules


def _monomial(term, calls):
    """Each call of `f` is a variable. `calls` collects them with their arguments."""
    if term[0] == "op":
        return _monomial(term[1], calls) + _monomial(term[2], calls)
    if term[0] == "f":
        calls[str(term)] = _monomial(term[1], calls)
    return Counter([str(term)])


def follows_with_commutativity(equations, goal, is_idempotent, has_identity):
    calls = {}
    lhs, rhs = [_monomial(side, calls) for side in goal]
    known = [(_monomial(s, calls), _monomial(t, calls)) for s, t in equations]
    if is_idempotent:
        known += [(Counter([x, x]), Counter([x])) for x in [*"abcde", *calls]]
    if has_identity:
        known.append((Counter("e"), Counter()))
    while True:
        rules = _completed(known)
        congruent = [
            (Counter([x]), Counter([y]))
            for x, y in combinations(calls, 2)
            if _reduced(calls[x], rules) == _reduced(calls[y], rules)
            and _reduced(Counter([x]), rules) != _reduced(Counter([y]), rules)
        ]
        if not congruent:
            return _reduced(lhs, rules) == _reduced(rhs, rules)
        known += congruent


def words_equal_to(word, equations):
    """Under associativity alone. The equations must keep lengths, so that there are few."""
    found = [word]
    for known in found:
        for lhs, rhs in [*equations, *[pair[::-1] for pair in equations]]:
            for i in range(len(known)):
                other = known[:i] + rhs + known[i + len(lhs) :]
                if known.startswith(lhs, i) and other not in found:
                    found.append(other)
    return found
