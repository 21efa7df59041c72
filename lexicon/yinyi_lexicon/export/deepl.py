"""A glossary for DeepL or Google: two columns, and one target for each source."""

from typing import BinaryIO

from yinyi_lexicon.export.contents import Contents

_TERM_BYTES = 1024


def write_deepl(contents: Contents, file: BinaryIO) -> None:
    for spellings in contents.names:
        written: set[str] = set()
        for entry in spellings:
            source, target = entry.source.encode(), entry.target.encode()
            if max(len(source), len(target)) > _TERM_BYTES:
                contents.leave_out(f"longer than {_TERM_BYTES} bytes")
            elif entry.source in written:
                contents.leave_out("its source has a better target")
            else:
                written.add(entry.source)
                file.write(source + b"\t" + target + b"\n")
