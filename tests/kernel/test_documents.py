"""No document gets round the kernel, and the prelude rests on the logic's axioms alone."""

import pytest

import hcongr
from hcongr import runtime
from hcongr.context.constants import AXIOMS, PRELUDE, SOURCES, axioms_of, builtin
from hcongr.context.index import PRELUDE_INDEX
from hcongr.kernel import declare
from hcongr.kernel.declarations import Axiom, Definition, Theorem
from hcongr.kernel.terms import ADMITTED, App, Binder, Const

ABSURD = "theorem absurdity : False := "
GAP = "theorem gap : False := sorry\n"
UNSOUND = {
    "a wrong proof": ABSURD + "trivial",
    "a hole": ABSURD + "_",
    "itself": ABSURD + "absurdity",
    "itself, as a lemma": "@[ematch] " + ABSURD + "by ematch [absurdity]",
    "a definition of itself": "def loop : False := loop\n" + ABSURD + "loop",
    "a closed section": "section\nvariable (h : False)\nend\n" + ABSURD + "h",
    "a closed section, by cc": "section\nvariable (h : False)\nend\n" + ABSURD + "by cc",
    "a theorem of a closed section": (
        "section\nvariable (h : False)\ntheorem t : False := h\nend\n" + ABSURD + "by ematch [t]"
    ),
    "an axiom of a closed section": (
        "section\nvariable (e : Empty)\naxiom a : e ≠ e\nend\n" + ABSURD + "by cc"
    ),
    "notation of a closed section": (
        'section\nvariable (f : True → False)\nprefix:50 "!" => f\nend\n' + ABSURD + "! trivial"
    ),
    "an instance of a closed section": (
        "section\nvariable [Subsingleton Bool]\nend\nexample : true = false := by cc"
    ),
    "another goal's binder": "example (h : False) : False := h\n" + ABSURD + "by cc",
    "a family that is not positive": (
        "inductive Bad : Prop where\n  | mk (f : Bad → False)\n"
        "theorem no (b : Bad) : False := @Bad.rec (fun _ => False) (fun f => f b) b\n"
        + ABSURD
        + "no (Bad.mk no)"
    ),
    "a projection of data from a proof": (
        "structure Box : Prop where\n  bit : Bool\n"
        "example : true = false := congrArg Box.bit (proof_irrel (Box.mk true) (Box.mk false))"
    ),
    "constructors of what may be a proposition": (
        "inductive Two : Sort u where\n  | a\n  | b\nexample : Two.a.{0} ≠ Two.b := by cc"
    ),
    "constructors of a proposition": (
        "example : (Or.inl trivial : True ∨ True) ≠ Or.inr trivial := by cc"
    ),
    "arithmetic by another name": (
        "def Nat.add (a b : Nat) : Nat := 0\nexample : Nat.add 1 1 = 2 := rfl"
    ),
    "falsity by another name": "def False : Prop := True\nexample (h : False) : 0 = 1 := by cc",
    "Type in Type": "def U : Type := Type\nexample : U = U := rfl",
}
UNFOUNDED = {
    "sorry": ABSURD + "sorry",
    "the tactic sorry": ABSURD + "by sorry",
    "an argument": "example : True := (fun (_ : False) => trivial) sorry",
    "an unused let": "example : True := let h : False := sorry; trivial",
    "a theorem": GAP + ABSURD + "gap",
    "a theorem of a theorem": GAP + "theorem t : False := gap\n" + ABSURD + "t",
    "a goal that cc fails on": "theorem t : False := by cc\n" + ABSURD + "t",
    "a goal whose proof has an error": "theorem t : False := 1\n" + ABSURD + "t",
    "a goal whose proof is cut short": "theorem t : False := (\n" + ABSURD + "t",
    "a named lemma": GAP + ABSURD + "by ematch [gap]",
    "a tagged lemma": "@[ematch] theorem t (n : Nat) : n.succ = n := sorry\nexample : 1 = 0 := t 0",
    "an instance": "instance : Subsingleton Bool := sorry\nexample : true = false := by cc",
    "a definition": "def d : False := sorry\n" + ABSURD + "d",
    "data": "def d : Empty := sorry\n" + ABSURD + "Empty.rec d",
    "a statement": "def d : Nat := sorry\nexample : d = d := by cc",
    "a hypothesis": "def d : Nat := sorry\nvariable (h : d ≠ d)\n" + ABSURD + "by cc",
    "an unused binder": "def d : Nat := sorry\nexample (h : d = 1) : True := by cc",
    "a constructor": "inductive T where\n  | a\n  | b (h : sorry)\nexample : T.a = T.a := rfl",
}


@pytest.mark.parametrize(
    "source", [*UNSOUND.values(), *UNFOUNDED.values()], ids=[*UNSOUND, *UNFOUNDED]
)
def test_the_last_goal_is_not_proved(source):
    document = hcongr.Document(source)
    document.check()
    goal = document.goals[-1]
    assert goal.line == source.count("\n") + 1
    assert goal.status != "proved"
    assert document.explain(goal).status != "proved"
    assert not any("internal error" in found.message for found in document.diagnostics)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("theorem t : 1 = 1 := rfl", "theorem t : 1 = 1 := sorry"),
        ("axiom t : 1 = 1", "theorem t : 1 = 1 := sorry"),
        ("variable (t : 1 = 1)", "section\nvariable (t : 1 = 1)\nend"),
    ],
)
def test_an_edit_takes_back_what_rested_on_the_old_text(before, after):
    rest = "\ntheorem u : 1 = 1 := t\nexample : 1 = 1 := t.symm"
    old = hcongr.Document(before + rest, editable=True)
    old.check()
    new = old.edit(after + rest)
    new.check()
    assert [goal.status for goal in old.goals[-2:]] == ["proved", "proved"]
    assert "proved" not in [goal.status for goal in new.goals[-2:]]


def axioms_under(root):
    """Found by walking every term, where the kernel keeps marks."""
    families = {d.family.inductive: d.family for d in PRELUDE_INDEX.datatypes.values()}
    found, seen, todo = set(), set(), [root]
    while todo:
        term = todo.pop()
        if term in seen:
            continue
        seen.add(term)
        if isinstance(term, App):
            todo += [term.fn, term.arg]
        elif isinstance(term, Binder):
            todo += [term.domain, term.body]
        elif isinstance(term, Const):
            declaration = term.declaration
            todo.append(declaration.type)
            if isinstance(declaration, (Theorem, Definition)):
                todo.append(declaration.value)
            elif isinstance(declaration, Axiom):
                found.add(declaration.name)
            elif declaration in families:
                todo += [constructor.type for constructor in families[declaration].constructors]
    return found


def test_the_prelude_checks_and_has_only_the_logics_axioms():
    hcongr.load("#check hcongr_12")
    runtime.run(PRELUDE.everything, None)
    names = [*sorted(SOURCES), *(f"hcongr_{n}" for n in range(1, 13))]

    def recheck(_):
        for name in names:
            term, found = PRELUDE[name].term, builtin(name)
            if isinstance(found, Theorem):
                declare.theorem(name, found.universes, found.type, found.value)
            assert not term.flags & ADMITTED
            assert axioms_under(term) == set(axioms_of(term))

    hcongr.Document("").inspect(None, recheck)
    assert {name for name in names if isinstance(builtin(name), Axiom)} <= set(AXIOMS)
    assert axioms_of(PRELUDE["hcongr_12"].term) == ["eq_of_heq"]
