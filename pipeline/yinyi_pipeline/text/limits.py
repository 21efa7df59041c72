"""How much input is too much. Each limit lies far above anything ordinary."""

_MIB = 1 << 20

# One web page, feed, JSON file, archive record or wiki article, once decompressed.
MAX_PAGE_BYTES = 16 * _MIB
# The tree of a page takes several hundred bytes a tag.
MAX_TAGS = 500_000
# One line of a text or JSONL file. The file itself may have any length.
MAX_LINE_BYTES = 16 * _MIB
# A longer sentence is cut at clause marks.
MAX_SENTENCE_CHARS = 500
# Either side of an aligned sentence, which cannot be cut.
MAX_ALIGNED_CHARS = 5000
MAX_NAME_CHARS = 100
# An HTML page with tags enough to nest deeper than this is read flat, without its tree.
MAX_NESTING = 5000
# Open wiki templates and links.
MAX_WIKI_NESTING = 100
# Archives and compressed files inside one another.
MAX_CONTAINERS = 4
# A stream may decompress to any size, but past MAX_FREE_BYTES only at a ratio that real text can reach.
MAX_FREE_BYTES = 128 * _MIB
MAX_COMPRESSION_RATIO = 500


def over(limit_bytes: int) -> str:
    return f"over the limit of {limit_bytes // _MIB} MiB"
