"""Reserved words, other spellings, and what to say about Lean syntax outside the subset."""

from typing import Final

GOALS: Final = ("theorem", "lemma", "example")
FIXITIES: Final = ("infixl", "infixr", "infix", "prefix", "postfix")
DATATYPES: Final = ("inductive", "structure", "class")
DECLARATIONS: Final = (*GOALS, "axiom", "def", "abbrev", "opaque", "instance", *DATATYPES)
MODIFIERS: Final = ("local", "private", "protected", "noncomputable")  # before another keyword
COMMANDS: Final = (
    *("variable", "universe", "section", "namespace", "end", "open", "set_option", "attribute"),
    *DECLARATIONS,
    *FIXITIES,
    *MODIFIERS,
)
QUESTIONS: Final = ("#check", "#print")

IN_LEAN: Final = "use the `hcongr` tactic inside Lean"
_OPERATORS: Final = f"use `infixl`, `infixr`, `prefix` or `postfix`, or {IN_LEAN}"
_STRUCTURAL: Final = f"make the recursion structural, or {IN_LEAN}"

# Each with the advice that follows "is not supported".
UNSUPPORTED_MODIFIERS: Final = {
    "partial": _STRUCTURAL,
    "scoped": "write `local`, or leave it out",
    "unsafe": "leave it out",
}
UNSUPPORTED_COMMANDS: Final = {
    **UNSUPPORTED_MODIFIERS,
    "import": f"a document stands alone, on the prelude; for a library, {IN_LEAN}",
    "mutual": f"use one indexed family, or {IN_LEAN}",
    **dict.fromkeys(("macro", "macro_rules", "notation", "syntax"), _OPERATORS),
}
UNSUPPORTED: Final = {
    **UNSUPPORTED_COMMANDS,
    "do": "there are no monads",
    "suffices": "use `have`",
    "deriving": "write it right after the type, or declare the instance",
    "extends": "make the parent a field",
    "termination_by": f"well-founded recursion is left to Lean: {_STRUCTURAL}",
    "$": "use parentheses",
    "<|": "use parentheses",
    "|>": "use parentheses",
    "⦃": "use `{x : A}`",
    "«": "use a plain name",
    "∈": "declare it with `infix` first",
}
# These are ordinary names, except where a command is expected.
UNRESERVED_COMMANDS: Final = {
    "decreasing_by": UNSUPPORTED["termination_by"],
    "export": "use `open`",
    "grind_pattern": "write `@[ematch (pattern)]` on the lemma",
    **dict.fromkeys(("include", "omit"), "a theorem takes the hypotheses that its proof uses"),
    **dict.fromkeys(("elab", "elab_rules", "declare_syntax_cat"), IN_LEAN),
}

WORDS: Final = frozenset(
    [command for command in COMMANDS if command != "open"]
    + ["fun", "let", "by", "where", "with", "sorry", "Prop", "Type", "Sort", "_"]
    + ["match", "nomatch", "have", "show", "calc"]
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
    *("=>", "→", "∀", "∃", "Σ", "//", "<;>"),
)
