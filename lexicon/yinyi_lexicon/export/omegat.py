"""An OmegaT glossary: no header and no quoting."""

from typing import BinaryIO

from yinyi_lexicon.export.contents import Contents


def write_omegat(contents: Contents, file: BinaryIO) -> None:
    for entry in contents.entries():
        if entry.source.startswith("#"):
            contents.leave_out("a leading # would make it a comment")
        else:
            comment = f"{entry.status}, count {entry.count}, confidence {entry.confidence}"
            file.write(f"{entry.source}\t{entry.target}\t{comment}\n".encode())
