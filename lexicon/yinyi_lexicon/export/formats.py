"""The formats by name, and by a file's extension."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO

from yinyi_pipeline.errors import SettingsError

if TYPE_CHECKING:
    from yinyi_lexicon.export.contents import Contents

# The module of each format's `write_NAME`, which is imported only when it is asked for.
FORMATS = {
    "tsv": "tables",
    "csv": "tables",
    "jsonl": "tables",
    "xlsx": "xlsx",
    "parquet": "parquet",
    "tbx": "tbx",
    "tmx": "tmx",
    "omegat": "omegat",
    "deepl": "deepl",
    "solr": "solr",
    "jieba": "jieba",
    "cedict": "cedict",
    "news-xml": "news_xml",
}
BINARY = ("xlsx", "parquet")
# .txt names none: OmegaT, Solr and jieba all use it.
_EXTENSIONS = {name: name for name in FORMATS} | {
    "ndjson": "jsonl",
    "utf8": "omegat",
    "u8": "cedict",
    "dict": "jieba",
    "xml": "news-xml",
}


def choose_format(name: str | None, output: Path | None) -> str:
    """The one asked for, else the one that the extension stands for, else TSV where there is no file."""
    if name is None and output is not None:
        name = _EXTENSIONS.get(output.suffix.lower().removeprefix("."))
        if name is None:
            raise SettingsError(
                f"the extension of {output} names no format; give one of {', '.join(FORMATS)}"
            )
    name = (name or "tsv").lower()
    if name not in FORMATS:
        raise SettingsError(f"the format is {name!r}; expected one of {', '.join(FORMATS)}")
    return name


def writer_of(name: str) -> Callable[["Contents", BinaryIO], None]:
    module = import_module(f"yinyi_lexicon.export.{FORMATS[name]}")
    writer: Callable[[Contents, BinaryIO], None] = getattr(module, f"write_{name.replace('-', '_')}")
    return writer
