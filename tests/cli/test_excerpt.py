import pytest

from hcongr_server.cli.excerpt import excerpt


def shown(marked, room=30):
    """The excerpt for the span between « and »."""
    start, end = marked.index("«"), marked.index("»") - 1
    return excerpt(marked.replace("«", "").replace("»", ""), start, end, room)


@pytest.mark.parametrize(
    ("marked", "expected"),
    [
        ("one\r\na «bc» d\r\ntwo", ("a bc d", 2, 2)),
        ("one\ra «bc\rtwo»", ("a bc", 2, 2)),
        ("\ta\t«b»", ("    a    b", 9, 1)),
        ("漢字 «字»", ("漢字 字", 5, 2)),
        ("e\u0301 «e\u0301» x", ("e\u0301 e\u0301 x", 2, 1)),
        ("\u1112\u1161\u11ab «x»", ("\u1112\u1161\u11ab x", 3, 1)),
        ("a\xa0«\u200b»b", ("a <U+200B>b", 2, 8)),
        ("ab«»", ("ab", 2, 1)),
        ("«»", ("", 0, 1)),
    ],
)
def test_carets_stand_under_their_span(marked, expected):
    assert shown(marked) == expected


@pytest.mark.parametrize("before", [0, 5, 29, 100_000])
@pytest.mark.parametrize("after", [0, 5, 29, 100_000])
def test_a_long_line_is_clipped_around_the_span(before, after):
    line, indent, carets = shown("a" * before + "«XYZ»" + "b" * after)
    assert line[indent : indent + carets] == "XYZ"
    assert len(line) == min(before + 3 + after, 30)
    assert ("…" in line) == (before + 3 + after > 30)
