"""Reserved words, other spellings, and what to say about Lean syntax outside the subset."""

from typing import Final

GOALS: Final = ("theorem", "lemma", "example")
FIXITIES: Final = ("infixl", "infixr", "infix", "prefix", "postfix")
DECLARATIONS: Final = (*GOALS, "axiom", "def", "instance", "inductive", "structure", "class")
COMMANDS: Final = ("variable", "universe", "section", "end", "set_option", *DECLARATIONS, *FIXITIES)

# Each with the advice that follows "is not supported".
UNSUPPORTED_COMMANDS: Final = {
    "abbrev": "use `def`",
    "attribute": "put the attribute on the declaration",
    "import": "a document stands alone, on the prelude",
    "macro": "use `infixl`, `infixr`, `prefix` or `postfix`",
    "macro_rules": "use `infixl`, `infixr`, `prefix` or `postfix`",
    "mutual": "use one indexed family",
    "namespace": "use dotted names",
    "noncomputable": "leave it out",
    "notation": "use `infixl`, `infixr`, `prefix` or `postfix`",
    "opaque": "use `axiom`",
    "open": "write names in full",
    "partial": "use the recursor",
    "private": "leave it out",
    "protected": "leave it out",
    "syntax": "use `infixl`, `infixr`, `prefix` or `postfix`",
    "unsafe": "leave it out",
}
UNSUPPORTED: Final = {
    **UNSUPPORTED_COMMANDS,
    "match": "use the recursor",
    "nomatch": "use the recursor",
    "if": "use the recursor of `Bool`",
    "do": "there are no monads",
    "calc": "use `by cc`",
    "have": "use `let`",
    "suffices": "use `let`",
    "show": "use `(e : T)`",
    "deriving": "declare the instance",
    "extends": "make the parent a field",
    "termination_by": "use the recursor",
    "local": "leave it out",
    "scoped": "leave it out",
    "▸": "use `by cc` or `Eq.subst`",
    "$": "use parentheses",
    "<|": "use parentheses",
    "|>": "use parentheses",
    "·": "use `fun`",
    "⦃": "use `{x : A}`",
    "«": "use a plain name",
    **dict.fromkeys(
        ("^", "∘", "%", "&&", "||", "∈", "⊕"), "declare it with `infixl` or `infixr` first"
    ),
}

WORDS: Final = frozenset(
    [*COMMANDS, "fun", "let", "by", "where", "with", "sorry", "Prop", "Type", "Sort", "_"]
    + [word for word in UNSUPPORTED if word.isidentifier()]
)

SPELLINGS: Final = {
    "forall": "∀",
    "Π": "∀",
    "exists": "∃",
    "λ": "fun",
    "↦": "=>",
    "->": "→",
    "<->": "↔",
    "/\\": "∧",
    "\\/": "∨",
    "!=": "≠",
    "<=": "≤",
    ">=": "≥",
    "==": "≍",
}

PUNCTUATION: Final = (
    *("(", ")", "[", "]", "{", "}", "⟨", "⟩", ",", ":", ":=", ";", "|", "@", "@[", ".{"),
    *("=>", "→", "∀", "∃", "Σ", "//"),
)
