import random

import pytest

from hcongr.files.decoding import Undecodable, decode

TEXT = "variable (α : Type) (f : α → α) -- 𝔸\r\n"
WIDE = ["utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("mark", ["", "\ufeff", "\ufeff\ufeff"], ids=len)
@pytest.mark.parametrize("encoding", ["utf-8", *WIDE])
def test_unicode_is_recognised_with_or_without_a_mark(encoding, mark):
    assert decode((mark + TEXT).encode(encoding)) == (TEXT, False)


@pytest.mark.parametrize(
    "text", ["-- créée à Zürich", "-- “quoted” – «\xa0été\xa0»", "¬¬¬¬p", "-- informações", "A × B"]
)
def test_western_text_is_read_as_windows_1252(text):
    assert decode(text.encode("cp1252")) == (text, True)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("равенство", "cp1251"), ("ισότητα", "cp1253"), ("→", "cp932"), ("这是相等的证明", "gbk")],
)
def test_other_code_pages_are_not_guessed_at(text, encoding):
    data = f"x\n-- {text}".encode(encoding)
    with pytest.raises(Undecodable, match="give `--encoding`") as caught:
        decode(data)
    assert caught.value.before.startswith("x\n-- ")
    assert decode(data, encoding).text.endswith(text)


def test_a_mark_outranks_the_option():
    assert decode(TEXT.encode("utf-16"), "cp1251").text == TEXT


@pytest.mark.parametrize(
    ("data", "cause", "before"),
    [
        ("a → b\nZo".encode() + b"\xeb x", "part of the file is UTF-8, .* 0xEB", "a → b\nZo"),
        (b"\xef\xbb\xbfZo\xeb x", "is UTF-8, but its byte 0xEB", "Zo"),
        ("ab".encode("utf-16")[:-1], "ends in the middle of a UTF-16LE character", "a"),
        (b"a line of text\n" + "b".encode("utf-16-le"), "NUL", "a line of text\nb"),
        (bytes(100), "NUL", ""),
        (b"PK\x03\x04\0", "ZIP", None),
        (b"{\\rtf1 a}", "Rich Text", None),
    ],
)
def test_a_refusal_names_cause_and_place(data, cause, before):
    with pytest.raises(Undecodable, match=cause) as caught:
        decode(data)
    assert caught.value.before == before


def test_any_bytes_are_decoded_or_refused():
    rng = random.Random(0)
    pieces = [b"a", b"\0", b"\xff\xfe", b"\xef\xbb\xbf", b"\xe9", b"\x81", b"\xd8", "→".encode()]
    refused = 0
    for _ in range(3000):
        try:
            assert "\0" not in decode(b"".join(rng.choices(pieces, k=rng.randrange(7)))).text
        except Undecodable:
            refused += 1
    assert 0 < refused < 3000
