import random

import pytest

from hcongr_protocol import framing
from hcongr_protocol.errors import ErrorCode


def bodies(data, **options):
    return list(framing.Deframer(**options).feed(data))


@pytest.mark.parametrize("seed", range(10))
def test_a_stream_may_be_cut_anywhere(seed):
    rng = random.Random(seed)
    sent = [rng.randbytes(rng.choice([0, 1, 30, 300])) for _ in range(20)]
    stream, deframer, received = b"".join(map(framing.frame, sent)), framing.Deframer(), []
    while stream:
        size = rng.randint(1, 40)
        received += deframer.feed(stream[:size])
        stream = stream[size:]
    assert received == sent


@pytest.mark.parametrize(
    "header",
    [
        b"content-length: 2\r\n\r\n",
        b"Content-Length:2\n\n",
        b"\r\nContent-Length: 2\r\n\r\n",
        b"Content-Type: application/vscode-jsonrpc; charset=utf8\r\nContent-Length: 2\r\n\r\n",
        b"Content-Length: 2\r\nX-Other: 1\r\n\r\n",
    ],
)
def test_headers_are_read_leniently(header):
    assert bodies(header + b"{}") == [b"{}"]


@pytest.mark.parametrize(
    ("stream", "cause"),
    [
        (b"Content-Length: two\r\n\r\n", "must be a number of bytes, not 'two'"),
        (b"Content-Length: -2\r\n\r\n", "must be a number of bytes"),
        (b"Content-Length: 2\r\nContent-Length: 3\r\n\r\n", "given twice"),
        (b"Content-Type: json\r\n\r\n", "has no `Content-Length`"),
        (b'{"jsonrpc": "2.0"}', "must start with a `Content-Length` header"),
        (b"hello\n", "expected a header"),
        (b"x" * 10_000, "past the limit"),
    ],
    ids=lambda value: repr(value[:20]),
)
def test_a_header_that_cannot_be_read_says_why(stream, cause):
    with pytest.raises(framing.BrokenStream, match=cause):
        bodies(stream)


@pytest.mark.parametrize("start", [b"POST / HTTP/1.1\r\n", b"Content-Length: 2\r\nHost: x\r\n"])
def test_http_is_recognised(start):
    with pytest.raises(framing.SpeaksHttp):
        bodies(start)


def test_the_stream_goes_on_after_a_message_that_is_too_large():
    refused, body = bodies(framing.frame(b"x" * 11) + framing.frame(b"{}"), limit=10)
    assert refused.error.code == ErrorCode.INVALID_REQUEST
    assert "size limit of 10" in refused.error.message
    assert body == b"{}"


def test_another_charset_is_refused():
    [refused] = bodies(b"Content-Length: 2\r\nContent-Type: a; charset=latin1\r\n\r\n{}")
    assert "not latin1" in refused.error.message


def test_half_a_surrogate_pair_goes_both_ways():
    message = {"text": "a\ud835"}
    assert framing.decode(framing.encode(message)) == message


@pytest.mark.parametrize("body", [b"", b"{", b"NaN", b'"\xff"'])
def test_only_json_in_utf8_is_decoded(body):
    with pytest.raises(ValueError):
        framing.decode(body)
