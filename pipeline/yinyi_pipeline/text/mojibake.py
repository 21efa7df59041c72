"""Chinese that some program read in the wrong encoding, and then saved as UTF-8."""

import re
from collections.abc import Callable

from yinyi_pipeline.patterns import deferred

# The byte that each character stood for, in Latin-1 or in Windows-1252.
_AS_BYTES = {ord(bytes([byte]).decode("cp1252", "ignore") or chr(byte)): byte for byte in range(0x80, 0xA0)}
_HIGH = "\x80-\xff" + "".join(map(chr, _AS_BYTES))
_WESTERN_RUN = deferred(f"[{_HIGH}]{{4}}")
# In UTF-8 bytes: an accented letter and then five more characters of that range, as no language has them.
_WESTERN_SIGN = re.compile(rb"\xc3[\x80-\xbf](?:[\xc2\xc3\xc5\xc6\xcb][\x80-\xbf]|\xe2[\x80\x82\x84].){5}")
# What the full-width comma and brackets become when UTF-8 is read as GBK.
_GBK_SIGN = "锛"
_LINE = re.compile(r"[^\r\n]+")

# Turns bytes into text if they are Chinese in a legacy encoding.
LegacyDecoder = Callable[[bytes], str | None]


def may_be_garbled(utf8: bytes) -> bool:
    return _GBK_SIGN.encode() in utf8 or _WESTERN_SIGN.search(utf8) is not None


def ungarble(text: str, decode_legacy: LegacyDecoder) -> str:
    """Mends each line that comes back whole. One that has lost a byte could give half a name, so it stays."""
    return _LINE.sub(lambda line: _mended(line[0], decode_legacy) or line[0], text)


def _mended(line: str, decode_legacy: LegacyDecoder) -> str | None:
    try:
        if _GBK_SIGN in line:
            # Windows reads the byte 0x80 as the euro sign.
            return b"\x80".join(piece.encode("gb18030") for piece in line.split("€")).decode()
        if not _WESTERN_RUN.search(line):
            return None
        data = line.translate(_AS_BYTES).encode("latin-1")
    except UnicodeError:
        return None
    try:
        return data.decode()
    except UnicodeDecodeError:
        return decode_legacy(data)
