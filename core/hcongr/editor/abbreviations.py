"""What may follow a backslash to type a symbol. The abbreviations are those of Lean."""

from typing import Final

_NOTATION: Final = {
    "→": "to r imp",
    "↔": "iff lr",
    "↦": "mapsto",
    "∀": "forall all",
    "∃": "exists ex",
    "¬": "not neg",
    "∧": "and",
    "∨": "or",
    "≠": "ne",
    "≍": "heq",
    "≤": "le",
    "≥": "ge",
    "×": "times x",
    "⁻¹": "inv",
    "∘": "circ comp",
    "⟨": "langle",
    "⟩": "rangle",
    "λ": "lambda fun",
    "ℕ": "nat N",
}
_GREEK: Final = {
    "αβγδεζηθ": "alpha beta gamma delta epsilon zeta eta theta",
    "ικμνξπρσ": "iota kappa mu nu xi pi rho sigma",
    "τυφχψω": "tau upsilon phi chi psi omega",
    "ΓΔΘΛΞΠΣΦΨΩ": "Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega",
}

ABBREVIATIONS: Final = {
    **{name: symbol for symbol, names in _NOTATION.items() for name in names.split()},
    **{
        name: letter
        for letters, names in _GREEK.items()
        for letter, name in zip(letters, names.split(), strict=True)
    },
    **dict(zip("0123456789", "₀₁₂₃₄₅₆₇₈₉", strict=True)),
}
