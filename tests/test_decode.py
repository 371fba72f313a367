"""Source files as people really save them."""

import codecs

import pytest

from brick.diagnostics.data import Rejected
from brick.diagnostics.render import render
from brick.syntax.decode import read_source
from brick.syntax.limits import MAX_FILE_BYTES

TEXT = 'def café = "😀"\n\tprint(café)\n'


def read(tmp_path, data):
    path = tmp_path / 'é "a".brick'
    path.write_bytes(data)
    return read_source(str(path))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
def test_byte_order_marks_and_line_ends_change_nothing(tmp_path, encoding, line_end):
    assert read(tmp_path, ("\ufeff" + TEXT.replace("\n", line_end)).encode(encoding)).text == TEXT


@pytest.mark.parametrize(
    ("data", "place", "cause"),
    [
        ('f()\r\ng()\rprint("café")'.encode("latin-1"), ":3:11", "`é` in Latin-1"),
        (codecs.BOM_UTF8 + "é\n# ".encode() + b"\xf0\x9f", ":2:3", "not valid UTF-8"),
        ("\ufefff()\n".encode("utf-16-le") + b"\x00\xd8a\x00", ":2:1", "not valid UTF-16"),
        (TEXT.encode("utf-16-le"), ":1:1", "UTF-16 without a byte-order mark"),
        (TEXT.encode("utf-16-be"), ":1:1", "UTF-16 without a byte-order mark"),
        (TEXT.encode("utf-32"), ":1:1", "UTF-32"),
        (b"\x7fELF\x02\x01\x00\x00\xff", ":1:9", "binary file"),
        (b"\n" * (MAX_FILE_BYTES + 1), ":1:1", "too large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_bytes_are_refused_with_their_line_and_cause(tmp_path, data, place, cause):
    with pytest.raises(Rejected) as rejected:
        read(tmp_path, data)
    (found,) = rejected.value.diagnostics
    assert str(found.span).endswith(place)
    assert cause in render(found)
