"""A keyword starts a command only where it stands alone, outside comments and strings."""

from itertools import pairwise

import pytest

from hcongr.syntax.splitter import command_ends


@pytest.mark.parametrize(
    "commands",
    [
        ["axiom append : Prop\n", "@[ematch] private axiom b : append"],
        ["axiom a : end' x.end end.x end₁ αend end_ Xend ?end end\u0301 ", "end"],
        ["infixl:65 ", "infix:50 ", "macro_rules ", "macro"],
        ["def a := (", "end)", "def"],
        ['def a := "end" -- end\n/- end /- end -/ end -/ ', "#check a"],
        ["attribute [instance] a ", "@[instance, ematch] theorem t ", "instance : C"],
        ["inductive T deriving instance ", "def a := f open\n", "open N"],
    ],
)
def test_where_commands_end(commands):
    text = "".join(commands)
    assert [text[a:b] for a, b in pairwise([0, *command_ends(text, 0)])] == commands
