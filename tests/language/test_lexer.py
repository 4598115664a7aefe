"""Splitting at spaces and brackets gives the tokens that the lexer's pattern would."""

import random

from hcongr.context.notation import BUILTIN
from hcongr.syntax.lexer import Tokens

PIECES = [*"()[]@:=,'\n", *" " * 8, "@[", "@[", "a", "x1", "fun", "forall", "->", "→", "<=", "1"]


def test_both_ways_give_the_same_words_and_places():
    rng, split = random.Random(0), 0
    for _ in range(5_000):
        text = "".join(rng.choices(PIECES, k=rng.randrange(1, 9)))
        quick, slow = (
            Tokens(text, BUILTIN),
            Tokens(f"{text} -- a comment needs the pattern", BUILTIN),
        )
        assert (quick.words, quick.spans()) == (slow.words, slow.spans()), text
        split += quick._is_plain
    assert split > 1_000
