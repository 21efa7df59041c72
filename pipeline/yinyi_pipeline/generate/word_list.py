"""The only words that the decoder may write (Zhang, Li and Su 2004, section 4.6, case 2)."""

from collections.abc import Iterable

from yinyi_pipeline.generate.examples import MAX_WORD_LETTERS
from yinyi_pipeline.generate.prefixes import allowed_prefixes
from yinyi_pipeline.generate.scripts import Script, as_one_word, split_name


class WordList:
    def __init__(self, names: Iterable[str], script: Script) -> None:
        """Of `names`, those in `script` count: each as a whole, and each of its words."""
        # From each folded word to the way it was first written.
        self.spellings: dict[str, str] = {}
        for name in names:
            words = split_name(name)[0]
            for written in [name.strip(), *words] if len(words) > 1 else [name.strip()]:
                if 0 < len(word := as_one_word(written, script)) <= MAX_WORD_LETTERS:
                    self.spellings.setdefault(word, written)
        # No output is empty, so the empty word only keeps the set of prefixes from being so.
        self.prefixes = allowed_prefixes(["", *map(script.to_symbols, self.spellings)])
