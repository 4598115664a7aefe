"""Random goals over functions, dependent functions, constructors and propositions."""

HEADER = """
variable (A : Type) (B : A → Type) (a b c d : A) (f k : A → A) (g : A → A → A)
variable (s : ∀ (x : A), B x) (size : ∀ {x : A}, B x → A) (P : A → Prop) (F : Prop → A)
variable (first : List A → A) (at' : (A → A) → A) (safe : ∀ (x : A), P x → A)
def twice (h : A → A) (x : A) : A := h (h x)
"""


def term(rng, depth, is_plain):
    if depth == 0 or rng.random() < 0.45:
        return rng.choice("abcd")
    x, y = term(rng, depth - 1, is_plain), term(rng, depth - 1, is_plain)
    plain = [f"(f {x})", f"(k {x})", f"(g {x} {y})", f"(size (s {x}))"]
    rich = [f"(first [{x}])", f"({x}, {y}).2", f"(F (P {x}))", f"(at' fun z => g z {x})"]
    return rng.choice(plain if is_plain else [*plain, *plain, *rich, f"(twice A f {x})"])


def statement(rng, is_plain, depth=1):
    x, y, z = (term(rng, 2, is_plain) for _ in range(3))
    plain = [f"{x} = {y}"] * 6 + [f"s {x} ≍ s {y}", f"g {x} = g {y}"]
    if is_plain or rng.random() < 0.5:
        return rng.choice(plain)
    if depth and rng.random() < 0.4:
        p, q = statement(rng, False, depth - 1), statement(rng, False, depth - 1)
        return f"({p}) {rng.choice('∧∨→↔')} ({q})"
    lists = [f"[{x}, {z}] = [{y}, {z}]", f"Option.some {x} = Option.some {y}"]
    return rng.choice([f"P {x}", f"P {x}", f"¬ P {x}", f"{x} ≠ {y}", "f = k", *lists])


def goal(rng, is_plain):
    premise = f"{statement(rng, True)} → " * (rng.random() < 0.3)
    return f"example : {premise}({statement(rng, is_plain)}) := by cc"


def source(rng, is_plain, goals=8):
    """With `is_plain`, congruence is all that the goals can need."""
    hypotheses = [
        f"variable (h{i} : {statement(rng, is_plain)})" for i in range(rng.randint(4, 12))
    ]
    return "\n".join([HEADER, *hypotheses, *[goal(rng, is_plain) for _ in range(goals)], ""])


LEMMAS = [
    "∀ x, f (k x) = x",
    "∀ x y, g x y = g y x",
    "∀ x, P x → f x = x",
    "∀ x, P (k x)",
    "∀ x, g x x = k x",
    "∀ x y, g (f x) y = k y",
    "∀ x, P (g x a) → P x",
    "∀ x y, k x = k y → x = y",
]


def quantified_source(rng, tactic, goals=6):
    """A lemma may match a term that only a hypothesis has which the proof does not cite."""
    facts = [statement(rng, rng.random() < 0.6) for _ in range(rng.randint(3, 7))]
    facts += rng.sample(LEMMAS, 4)
    rng.shuffle(facts)
    lines = [f"variable (h{i} : {fact})" for i, fact in enumerate(facts)]
    lines += [
        f"example : {statement(rng, rng.random() < 0.7)} := by {tactic}" for _ in range(goals)
    ]
    return "\n".join([HEADER, "set_option ematch.instances 60", *lines, ""])
