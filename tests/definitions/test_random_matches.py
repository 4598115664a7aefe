"""Random functions by cases mean what reading their alternatives from the top gives.

A plain interpreter says what each returns, and which lack a case or have a useless alternative.
hcongr must agree, by computing and by `cc`, and so must Lean on the same text.
"""

import itertools
import random
import re

from tests.definitions.checking import checked
from tests.export.lean import needs_lean, run_lean

# Each constructor with the types of its fields. A value or a pattern is `(constructor, *fields)`.
TYPES = {
    "Bool": {"false": [], "true": []},
    "Nat": {"zero": [], "succ": ["Nat"]},
    "Option Bool": {"none": [], "some": ["Bool"]},
    "List Bool": {"nil": [], "cons": ["Bool", "List Bool"]},
}
DEPTH = 2  # of a pattern. Values one level deeper tell all cases apart.


def values(type, depth=DEPTH + 1):
    return [
        (constructor, *fields)
        for constructor, types in TYPES[type].items()
        if depth or not types
        for fields in itertools.product(*[values(field, depth - 1) for field in types])
    ]


def pattern(rng, type, depth=DEPTH):
    if not depth or rng.random() < 0.35:
        return None
    constructor, types = rng.choice(list(TYPES[type].items()))
    return (constructor, *[pattern(rng, field, depth - 1) for field in types])


def fits(wanted, value):
    return wanted is None or (wanted[0] == value[0] and all(map(fits, wanted[1:], value[1:])))


def written(term):
    if term is None:
        return "_"
    constructor, *fields = term
    forms = {
        "zero": "0",
        "succ": "({} + 1)",
        "nil": "[]",
        "cons": "({} :: {})",
        "some": "(some {})",
    }
    return forms.get(constructor, constructor).format(*map(written, fields))


def function(rng, name):
    """Its definition, whether that is well-formed, and true claims about it."""
    types = rng.choices(list(TYPES), k=rng.randint(1, 3))
    rows = [[pattern(rng, type) for type in types] for _ in range(rng.randint(1, 4))]
    rows += [[None] * len(types)] * (rng.random() < 0.7)
    results = {
        args: next((i for i, row in enumerate(rows) if all(map(fits, row, args))), None)
        for args in itertools.product(*map(values, types))
    }
    arms = " ".join(f"| {', '.join(map(written, row))} => {i}" for i, row in enumerate(rows))
    claims = [
        f"{name} {' '.join(map(written, args))} = {results[args]}"
        for args in rng.sample(list(results), min(len(results), 4))
    ]
    is_well_formed = set(results.values()) == set(range(len(rows)))
    return f"def {name} : {' → '.join(types)} → Nat {arms}", is_well_formed, claims


def document(proofs):
    """The text, and the lines that must be errors."""
    rng, lines, faulty = random.Random(0), [], set()
    for number in range(80):
        definition, is_well_formed, claims = function(rng, f"f{number}")
        lines.append(definition)
        if is_well_formed:
            lines += [f"example : {claim} := {rng.choice(proofs)}" for claim in claims]
        else:
            faulty.add(len(lines))
    assert 15 < len(faulty) < 65
    return "\n".join(lines), faulty


def test_hcongr_agrees():
    text, faulty = document(["rfl", "by cc"])
    diagnostics = checked(text, header="").diagnostics
    assert {diagnostic.line for diagnostic in diagnostics} == faulty
    assert all(re.search("is missing|never used", d.message) for d in diagnostics)


@needs_lean
def test_lean_agrees():
    text, faulty = document(["rfl"])
    printed = run_lean("set_option maxErrors 1000 " + text).stdout
    assert {int(line) for line in re.findall(r"^<stdin>:(\d+):\d+: error", printed, re.M)} == faulty
