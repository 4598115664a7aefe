"""Coverage-guided fuzzing of the lexer, parser and elaborator, and of the search behind them.

    pip install atheris && python fuzz/documents.py -max_total_time=600

It needs an uncompiled install. Any other outcome than a result or a diagnostic is a fault.
"""

import random
import re
import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["hcongr"]):
    import hcongr
    from hcongr.context.notation import BUILTIN
    from hcongr.syntax.keywords import PUNCTUATION, SPELLINGS, WORDS
    from hcongr.syntax.splitter import command_ends

ROOT = Path(__file__).resolve().parent.parent
CONTEXT = "set_option autoImplicit true\n"
CONTEXT += "variable (A : Type) (B : A → Type) (a b c : A) (f : A → A) (p q : Prop) (n : Nat)\n"
SEEDS = ("language/*", "definitions/*", "splits/*", "algebra/*", "arithmetic/*", "cases/[12569]*")
FAULTS = ("internal error", "the kernel rejected")
VOCABULARY = sorted({*PUNCTUATION, *SPELLINGS, *WORDS, *BUILTIN.symbols, *"ABabcfpqn01\n"})
VOCABULARY += ["Nat", "Nat.rec", "Eq.rec", "List", "rfl", "cc", "only", ".1", ".rec", "✝", "/-"]
VOCABULARY += [
    "if",
    "then",
    "else",
    "open",
    "in",
    "·",
    "▸",
    ".nil",
    "Fin",
    "Int",
    "-",
    '"s"',
    "'c'",
]
VOCABULARY += ["induction", "cases", "generalizing", "grind", "ematch", "\n  "]
PIECE = re.compile(r"\n *|[\w.'✝]+|:=|=>|<;>|\+\+|::|&&|\|\||@\[|\S")


def mutate(data: bytes, limit: int, seed: int) -> bytes:
    """Edits tokens, since edits to bytes seldom get past the parser."""
    rng = random.Random(seed)
    pieces = PIECE.findall(data.decode(errors="ignore")) or ["example"]
    for _ in range(rng.choice([1, 1, 1, 2, 3])):
        start, source = rng.randrange(len(pieces) + 1), rng.randrange(len(pieces) + 1)
        copied = pieces[source : source + rng.choice([1, 1, 2, 3, 5])]
        new = rng.choice([[], ["_"], [rng.choice(VOCABULARY)], copied, copied, ["(", *copied, ")"]])
        pieces[start : start + rng.choice([0, 1, 1, 1, 2, 3])] = new
    return " ".join(pieces).replace("\n ", "\n").encode()[:limit]


def check(data: bytes) -> None:
    text = CONTEXT + data.decode(errors="replace")
    document, budget = hcongr.Document(text), hcongr.Budget(2_000)
    try:
        document.check(budget=budget)
        document.state_at(len(text) * 7 // 8, budget=budget)
    except hcongr.TimedOut:
        return
    for found in document.diagnostics:
        assert not found.message.startswith(FAULTS), found.message
        assert 0 <= found.span.start <= found.span.end <= len(text)


def write_seeds(folder: Path) -> None:
    """Each command of the test files, after the declarations that it mentions."""
    for path in sorted(path for pattern in SEEDS for path in ROOT.glob(f"tests/{pattern}.hcc")):
        text, start = path.read_text(encoding="utf-8"), 0
        declared: dict[str, str] = {}
        for end in command_ends(text, 0):
            command = re.sub(r"--.*", "", text[start:end])
            words = {word.split(".")[0] for word in PIECE.findall(command)}
            seed = "".join(source for name, source in declared.items() if name in words) + command
            (folder / f"{path.stem}-{start}").write_text(seed, encoding="utf-8")
            if name := re.match(
                r"(?:@\[.*\] )?(?:axiom|def|abbrev|inductive|structure|class) (\w+)", command
            ):
                declared[name[1]] = seed
            start = end


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as corpus:
        write_seeds(Path(corpus))
        atheris.Setup([*sys.argv, "-max_len=900", corpus], check, custom_mutator=mutate)
        atheris.Fuzz()
