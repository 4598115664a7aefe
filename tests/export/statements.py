"""Random statements with few brackets, under random notations, instances and synonyms.

A statement is made as a well-typed tree, and then loses most of its brackets. So it often reads
otherwise than its tree, or not at all. What matters is only that hcongr and Lean agree on it.
"""

import re

BINDERS = (
    "(m n : Nat) (i j : Int) (b c : Bool) (p q : Prop) (xs : List Nat) (o : Option Nat) "
    "(s t : Syn) (u v : Word) (k : Alias) (z : Fin 3) (e : Nat ⊕ Bool) (f : Nat → Nat) "
    "(P : Nat → Prop)"
)

_DEFINITIONS = """
def Syn : Type := Nat
abbrev Alias := Nat
def Word : Type := List Bool
def glue (u v : Word) : Word := List.append u v
def drop (u v : Word) : Word := u
def twice (u : Word) : Word := glue u u
def mix (m n : Nat) : Nat := Nat.add (Nat.mul m 2) n
def step (m : Nat) : Nat := Nat.succ m
def both (p q : Prop) : Prop := q ∧ p
def near (m n : Nat) : Prop := m = Nat.succ n
def fib : Nat → Nat
  | 0 => 0
  | 1 => 1
  | n + 2 => fib (n + 1) + fib n
def total : List Nat → Nat → Nat
  | [], acc => acc
  | [x], _ => x
  | x :: rest, acc => total rest (mix acc x)
instance : Add Syn := ⟨Nat.mul⟩
instance (n : Nat) : OfNat Syn n := ⟨Nat.succ n⟩
instance : LE Syn := ⟨near⟩
"""

# Each scenario has some of these.
_INSTANCES = [
    "instance : Mul Syn := ⟨mix⟩",
    "instance : Add Syn := ⟨mix⟩",
    "instance : OfNat Syn 1 := ⟨Nat.zero⟩",
    "instance : Sub Nat := ⟨mix⟩",
    "instance : Mul Alias := ⟨mix⟩",
    "instance : Append Word := ⟨drop⟩",
    "instance : Mul Word := ⟨glue⟩",
    "instance : Neg Word := ⟨twice⟩",
    "instance : LT Word := ⟨fun u v => u = twice v⟩",
]
_OVERLOADS = [("+", "glue"), ("*", "drop"), ("-", "glue"), ("∧", "glue"), ("/", "drop")]
_SYMBOLS = [("⋄", "mix"), ("⊗", "mix"), ("⋈", "both"), ("≃", "near"), ("⊞", "glue")]
_PRECEDENCES = [20, 25, 30, 35, 40, 50, 55, 60, 64, 65, 66, 67, 70, 75, 80, 90, 100]

# For each type its leaves, and its other forms with `<type>` for a part.
_GRAMMAR = {
    "Nat": (
        ["m", "n", "k", "0", "1", "2", "7", "z.val", "xs.length", "(fib 6)", "(total [1, 2, 3] m)"],
        [
            *[f"<Nat> {op} <Nat>" for op in "++--**/%⋄⋄⊗"],
            *["<Nat> ^ 2", "2 ^ <Nat>", "f <Nat>", "√<Nat>", "<Nat>‼", "min <Nat> <Nat>"],
            *["max <Nat> <Nat>", "(f ∘ step) <Nat>", "(· + <Nat>) <Nat>", "(· * ·) <Nat> <Nat>"],
            *["if <Test> then <Nat> else <Nat>", "if _h : <Test> then <Nat> else <Nat>"],
            *["bif <Bool> then <Nat> else <Nat>", "mix (n := <Nat>) <Nat>", "<List>.length"],
            *["let m := <Nat>; <Nat>", "(<Nat>, <Bool>).1", "<Int>.toNat", "(.succ <Nat> : Nat)"],
            "match n with | 0 => <Nat> | m + 1 => <Nat>",
            "match n with | 1 => <Nat> | m + 2 => <Nat> | _ => <Nat>",
            "match o, b with | some m, true => <Nat> | _, _ => <Nat>",
            "match xs with | [] => <Nat> | [m] => <Nat> | _ :: n :: _ => <Nat>",
            "match e with | .inl m => <Nat> | .inr c => <Nat>",
        ],
    ),
    "Int": (
        ["i", "j", "0", "3", "-2"],
        [
            *[f"<Int> {op} <Int>" for op in "+--*/%"],
            *["-<Int>", "<Int> ^ 2", "min <Int> <Int>", "if <Test> then <Int> else <Int>"],
            *["<Nat> - <Int>", "(<Nat> : Int)"],
        ],
    ),
    "Fin": (["z", "0", "2", "4"], ["<Fin> + <Fin>", "<Fin> * <Fin>", "<Fin> - <Fin>"]),
    "Syn": (["s", "t", "1", "2"], ["<Syn> + <Syn>", "<Syn> + <Syn>", "<Syn> * <Syn>"]),
    "Word": (
        ["u", "v"],
        [*[f"<Word> {op} <Word>" for op in ["+", "*", "-", "++", "⊞", "⊞", "∧", "/"]], "-<Word>"],
    ),
    "List": (
        ["xs", "[]", "[m, 1]"],
        ["<Nat> :: <List>", "<List> ++ <List>", "<List>.map f", "List.map (· + 1) <List>"],
    ),
    "Bool": (
        ["b", "c", "true"],
        ["<Bool> && <Bool>", "<Bool> || <Bool>", "!<Bool>", "decide <Test>", "<Test>"],
    ),
    "Test": (
        ["b", "m = n", "m < 2", "i ≤ j"],
        ["<Nat> ≤ <Nat>", "<Int> = <Int>", "<Test> ∧ <Test>", "<Test> ∨ <Test>", "¬<Test>"],
    ),
    "Prop": (
        ["p", "q", "P m", "True", "b"],
        [
            *[f"<Prop> {op} <Prop>" for op in "∧∨→→↔⋈="],
            *[f"<Nat> {op} <Nat>" for op in "===≠<≤>≥≃≍"],
            *[f"<Int> {op} <Int>" for op in "==<≥"],
            *[f"<{type}> = <{type}>" for type in ["Fin", "Syn", "Word", "Word", "List", "Bool"]],
            *["<Syn> ≤ <Syn>", "<Word> < <Word>", "<Fin> < <Fin>", "¬<Prop>", "P <Nat>", "<Bool>"],
            *["∀ m, P m → <Prop>", "∀ n < <Nat>, <Prop>", "∃ m : Nat, <Prop>"],
            *["(n : Nat) → <Prop>", "if <Test> then <Prop> else <Prop>", "(fun m => <Prop>) <Nat>"],
        ],
    ),
}


def scenario(rng, overloads):
    """Commands that a document and Lean both take. So many symbols get a second meaning."""
    lines = [_DEFINITIONS, *rng.sample(_INSTANCES, rng.randint(3, 7))]
    for symbol, function in _SYMBOLS + rng.sample(_OVERLOADS, overloads):
        fixity = rng.choice(["infixl", "infixl", "infixr", "infix"])
        lines.append(f'{fixity}:{rng.choice(_PRECEDENCES)} " {symbol} " => {function}')
    lines.append(f'prefix:{rng.choice([*_PRECEDENCES, "max"])} "√" => step')
    lines.append(f'postfix:{rng.choice([*_PRECEDENCES, "max"])} "‼" => step')
    return "\n".join(lines)


def statement(rng, type="Prop", depth=3):
    leaves, forms = _GRAMMAR[type]
    if depth == 0:
        return rng.choice(leaves)

    def part(match):
        is_leaf = rng.random() < 0.4
        text = statement(rng, match[1], 0 if is_leaf else depth - 1)
        return f"({text})" if " " in text and rng.random() < 0.4 else text

    return re.sub(r"<([A-Z]\w+)>", part, rng.choice(forms)).replace("--", "- -")
