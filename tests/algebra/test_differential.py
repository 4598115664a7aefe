"""Random problems against naive procedures. The states branch, so the trail is tested too."""

import random
from itertools import product

import pytest

import hcongr
from tests.algebra.naive_completion import follows_with_commutativity, words_equal_to
from tests.search.goals import SEEDS

BASE = "variable (A : Type) (op : A → A → A) (f g : A → A) (a b c d e : A)\n"


def text(term):
    return term if isinstance(term, str) else f"({' '.join(map(text, term))})"


def bracketed(factors, rng):
    if len(factors) == 1:
        return factors[0]
    cut = rng.randrange(1, len(factors))
    return "op", bracketed(factors[:cut], rng), bracketed(factors[cut:], rng)


def factors(rng, most, depth=1):
    return [
        ("f", bracketed(factors(rng, 2, 0), rng))
        if depth and rng.random() < 0.15
        else rng.choice("abcde")
        for _ in range(rng.randint(1, most))
    ]


def is_proved(state, statement):
    """The closure's verdict. Where that is yes, the kernel must accept a proof too."""
    holds = state.query(statement, "True") == "equal"
    assert not holds or state.explain(statement).status == "proved"
    return holds


def branching(base, rng, new_fact, show):
    """Ten states in a random order, each with the facts that it assumes."""
    states = [(base, [])]
    for _ in range(9):
        state, facts = rng.choice([each for each in states if len(each[1]) < 4][-3:])
        fact = new_fact()
        states.append((state.assume(show(fact)), [*facts, fact]))
    return rng.sample(states, len(states))


@pytest.mark.parametrize("seed", SEEDS[::2])
@pytest.mark.parametrize(("is_idempotent", "has_identity"), list(product([False, True], repeat=2)))
def test_commutative_operators_agree_with_a_naive_completion(seed, is_idempotent, has_identity):
    rng = random.Random(f"{seed} {is_idempotent} {has_identity}")
    laws = "variable [Std.Associative op] [Std.Commutative op]"
    laws += " [Std.IdempotentOp op]" * is_idempotent + " [Std.LawfulIdentity op e]" * has_identity

    def terms(pair):
        return [bracketed(rng.sample(side, len(side)), rng) for side in pair]

    def show(pair):
        return " = ".join(map(text, terms(pair)))

    answers = set()
    base = hcongr.load(BASE + laws)
    for state, facts in branching(base, rng, lambda: (factors(rng, 3), factors(rng, 2)), show):
        for _ in range(3):
            # The two sides of a critical pair follow, and with other factors they may or may not.
            (s, t), (u, v) = rng.choices(facts or [(["a"], ["a"])], k=2)
            goal = (t + [x for x in u if x not in s], v + [x for x in s if x not in u])
            goal = goal if rng.random() < 0.6 else (goal[0], factors(rng, 3))
            equations = [terms(fact) for fact in facts]
            holds = follows_with_commutativity(equations, terms(goal), is_idempotent, has_identity)
            assert is_proved(state, show(goal)) == holds, (facts, goal)
            answers.add(holds)
    assert answers == {True, False}


@pytest.mark.parametrize("seed", SEEDS)
def test_associative_operators_agree_with_a_search_through_words(seed):
    rng = random.Random(seed)

    def word(length):
        return "".join(rng.choices("abc", k=length))

    def equation():
        length = rng.choice([2, 2, 3])
        return word(length), word(length)

    def show(pair):
        return " = ".join(text(bracketed(side, rng)) for side in pair)

    answers = set()
    base = hcongr.load(BASE + "variable [Std.Associative op]\nset_option cc.criticalPairs 200")
    for state, facts in branching(base, rng, equation, show):
        start = word(5)
        equals = words_equal_to(start, facts)
        for other in (equals[-1], word(5)):
            assert is_proved(state, show((start, other))) == (other in equals), (facts, other)
            answers.add(other in equals)
    assert answers == {True, False}


RESPECTED = """
opaque A : Type
opaque r : A → A → Prop
axiom f : A → A
axiom g : A → A
axiom h : A → A
@[refl] axiom r_refl (x : A) : r x x
@[symm] axiom r_symm {x y : A} : r x y → r y x
@[trans] axiom r_trans {x y z : A} : r x y → r y z → r x z
@[congr] axiom f_congr {x y : A} : r x y → r (f x) (f y)
@[congr] axiom g_congr {x y : A} : r x y → g x = g y
variable (a b c d : A)
"""
UNIVERSE = [*"abcd", *product("fgh", "abcd"), *product("fgh", product("fgh", "a"))]


def naive_classes(facts):
    """For `Eq` and for `r`, a representative of each term."""
    classes = {relation: {term: term for term in UNIVERSE} for relation in ("Eq", "r")}
    todo = list(facts)
    while todo:
        for relation, s, t in todo:
            for table in [classes[relation], classes["r"]]:
                old, new = table[s], table[t]
                table.update({term: new for term in table if table[term] == old})
        todo = [
            (conclusion, s, t)
            for s, t in product(UNIVERSE[4:], repeat=2)
            for premise, conclusion, heads in [
                ("Eq", "Eq", "fgh"),
                ("r", "r", "f"),
                ("r", "Eq", "g"),
            ]
            if s[0] == t[0] and s[0] in heads and classes[premise][s[1]] == classes[premise][t[1]]
            if classes[conclusion][s] != classes[conclusion][t]
        ]
    return classes


@pytest.mark.parametrize("seed", SEEDS)
def test_equivalences_agree_with_a_naive_closure(seed):
    rng = random.Random(seed)

    def fact():
        return rng.choice(["r", "r", "Eq"]), *rng.sample(UNIVERSE[: rng.choice([4, 16])], 2)

    answers = set()
    for state, facts in branching(hcongr.load(RESPECTED), rng, fact, text):
        for relation, table in naive_classes(facts).items():
            pairs = [(s, t) for s, t in product(UNIVERSE, repeat=2) if s != t]
            related = [(s, t) for s, t in pairs if table[s] == table[t]]
            for s, t in rng.sample(related, min(2, len(related))) + rng.sample(pairs, 1):
                holds = table[s] == table[t]
                assert is_proved(state, text((relation, s, t))) == holds, (facts, s, t)
                answers.add(holds)
    assert answers == {True, False}
