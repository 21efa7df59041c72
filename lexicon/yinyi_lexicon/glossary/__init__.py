"""The one reader of glossaries, for `import`, `train` and `evaluate`."""

from yinyi_lexicon.glossary.reader import parse_glossary, read_glossary
from yinyi_lexicon.glossary.records import Glossary, Term

__all__ = ["Glossary", "Term", "parse_glossary", "read_glossary"]
