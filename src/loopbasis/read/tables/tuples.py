"""Labels that are tuples, as NetworkX writes the vertices of a grid: `(0, 0) (0, 1)`."""

import re

from loopbasis.read.text.decoding import PROTECTED

_SAMPLE_BYTES = 1 << 16
_INSIDE = rb"(?:[^()\n]|\((?:[^()\n]|\([^()\n]*+\))*+\))*+"  # nested up to three deep
_TUPLE = rb"\((?=[^\n]{0,999}?,)%s\)(?=[\s,;|])" % _INSIDE
_AS_AN_END = re.compile(rb'^[ \t]*+(?:[^\s,;|"(#%%]++[ \t,;|]++)?(%s)' % _TUPLE, re.MULTILINE)
_AS_A_FIELD = re.compile(rb"(?<![^\s,;|])" + _TUPLE)


def with_whole_tuples(text: bytes) -> bytes | None:
    """The text with stand-ins for what would split its tuples, as if they were quoted. None without any."""
    ends = [match[1] for match in _AS_AN_END.finditer(text, 0, _SAMPLE_BYTES) if b"," in match[1]]
    if not ends:
        return None
    return _AS_A_FIELD.sub(
        lambda field: field[0].translate(PROTECTED) if b"," in field[0] else field[0], text
    )
