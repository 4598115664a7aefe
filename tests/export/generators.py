"""Random documents for Coq to judge."""

HEADER = """
variable (A : Type) (B : A → Type) (P : A → Prop) (f : A → A) (g : A → A → A) (F : Prop → A)
variable (s : ∀ x, B x) (size : ∀ x, B x → A) (all : ∀ x, P x) (safe : ∀ x, P x → A)
variable (code : Type → A) (first : List A → A) (a b c : A)
inductive Tree (A : Type) : Nat → Type where
  | leaf (x : A) : Tree A 0
  | node {n : Nat} (left right : Tree A n) : Tree A (n + 1)
"""
CONTEXTS = [
    "f $",
    "g $ c",
    "g $ $",
    "size $ (s $)",
    "safe $ (all $)",
    "code (B $)",
    "F (P $ ∧ c = $)",
    "first [c, $]",
    "(c, $).2",
    "(fun x => g x c) $",
]
# Each gives `$0 = $1`.
PREMISES = [
    "(h : $0 = $1)",
    "(h : $1 ≍ $0)",
    "(h : [c, $0] = [c, $1])",
    "(h : Tree.node (Tree.leaf $0) (Tree.leaf c) = Tree.node (Tree.leaf $1) (Tree.leaf c))",
    "(h : @Sigma.mk A B $0 (s $0) = Sigma.mk $1 (s $1))",
    "(h : P c ∧ $0 = $1)",
    "(h : some c = none ∨ $0 = $1)",
    "(h : P c → $1 = $0) (k : P c)",
    "(h : $0 = $1 ↔ true ≠ false)",
    "(n : Nat) (h : n = n + 1 ∨ $0 = $1)",
]
# Each follows from `$0 = $1`.
CONCLUSIONS = [
    "$0 = $1",
    "s $0 ≍ s $1",
    "B $0 = B $1",
    "P $0 ↔ P $1",
    "all $0 ≍ all $1",
    "¬ P $0 → P $1 → False",
    "Tree.leaf $0 = Tree.leaf $1 ∧ [$0] ≠ []",
]


def _filled(template, left, right):
    return template.replace("$0", f"({left})").replace("$1", f"({right})")


def _wrapped(rng, left, right, most):
    for context in rng.choices(CONTEXTS, k=rng.randint(0, most)):
        left, right = context.replace("$", f"({left})"), context.replace("$", f"({right})")
    return left, right


def provable_goals(rng, count):
    lines = [HEADER]
    for _ in range(count):
        sides = _wrapped(rng, "a", "b", 1)
        premise = _filled(rng.choice(PREMISES), *sides)
        conclusion = _filled(rng.choice(CONCLUSIONS), *_wrapped(rng, *sides, 2))
        lines.append(f"example {premise} : {conclusion} := by cc")
    return "\n".join(lines)


SORTS = ["Prop", "Prop", "Type", "Type", "Type 1", "Sort u", "Type u", "Sort (imax 1 u)"]
FIELDS = [
    *["Nat", "True", "A", "Prop", "Type", "Sort u", "A → Prop", "∀ (X : Type), X", "n = 0"],
    *["$", "$", "$", "Nat → $", "A → $", "∀ (X : Type), X → $", "id ($)"],
    *["$ → False", "($ → False) → False", "$ → $", "(fun X => X → False) ($)"],
]


def families(rng, count):
    """Many of them are not positive, or have a field that is too large."""
    lines = []
    for number in range(count):
        name, is_indexed = f"T{number}", rng.random() < 0.4
        arity = "Nat → " * is_indexed + rng.choice(SORTS)
        lines.append(f"inductive {name} (A : Sort u) (n : Nat) : {arity} where")
        for case in range(rng.choice([0, 1, 1, 1, 2])):
            member = f"{name} A n" + f" {rng.choice(['0', 'n'])}" * is_indexed
            fields = rng.choices(FIELDS, k=rng.randint(0, 2))
            binders = " ".join(f"(_ : {field.replace('$', member)})" for field in fields)
            lines.append(f"  | c{case} {binders} : {member}")
    return "\n".join(lines)
