"""Messages for characters that look like others, or like nothing, as text from a PDF holds."""

import unicodedata
from typing import Final

_LOOK_ALIKES: Final[dict[str, str]] = {
    **dict.fromkeys("−–—‐‑‒", "-"),
    **dict.fromkeys("’‘′ʹʼ´", "'"),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("⟶➔➝⇾", "→"),
    **dict.fromkeys("∗⋆", "*"),
    **dict.fromkeys("∕⁄", "/"),
    **dict.fromkeys("\u2329\u3008‹", "⟨"),
    **dict.fromkeys("\u232a\u3009›", "⟩"),
    **dict(zip("∶꞉≔∣⟷⇒⋀⋁∏∑⩽⩾✕≈˄", [*"::", ":=", *"|↔", "=>", *"∧∨ΠΣ≤≥×≍∧"], strict=True)),
    **dict(zip("аеорсухіјѕАВЕКМНОРСТХ", "aeopcyxijsABEKMHOPCTX", strict=True)),  # Cyrillic
    **dict(zip("οΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "oABEZHIKMNOPTYX", strict=True)),  # Greek
}


def describe(character: str) -> str:
    name = unicodedata.name(character, "")
    return f"U+{ord(character):04X} {name}".rstrip()


def _plain(character: str) -> str:
    if character in _LOOK_ALIKES:
        return _LOOK_ALIKES[character]
    # Subscripts, superscripts and letters such as ℝ mean what they show.
    if (
        unicodedata.decomposition(character).startswith(("<sub>", "<super>"))
        or character in "ℕℤℚℝℂ"
    ):
        return character
    return unicodedata.normalize("NFKC", character)


def without_look_alikes(text: str) -> str:
    return "".join([_plain(character) for character in text])


def look_alike_in(text: str) -> str | None:
    """A remark on the first character of `text` that passes for another."""
    for character in text:
        if _plain(character) != character:
            return f"`{character}` ({describe(character)}) only looks like `{_plain(character)}`"
    return None


def about_stray(character: str) -> str | None:
    """What is odd about a character that is not part of the language, if anything is."""
    if unicodedata.category(character)[0] in "CM":
        return f"there is an invisible character here, {describe(character)}; delete it"
    if character == "\ufffd":
        return f"{describe(character)} stands for text that was lost to a wrong encoding"
    return look_alike_in(character)
