"""The sentences of a document that could hold a pair in one language."""

import re
from collections import Counter
from dataclasses import replace

from yinyi_pipeline.languages import language_of_page
from yinyi_pipeline.languages.record import LanguageRecord
from yinyi_pipeline.patterns import deferred
from yinyi_pipeline.records import DEFAULT_LANGUAGE, Document, Language, Sentence
from yinyi_pipeline.text.limits import MAX_ALIGNED_CHARS
from yinyi_pipeline.text.script import LATIN
from yinyi_pipeline.text.sentences import BRACKETED, printable, qualified_sentences, split_sentences

_LATIN_WORD = deferred(f"[{LATIN}][{LATIN}]+")
# A stop ends nothing where a bracket with Latin follows: that belongs to the name before it.
_GLOSS = deferred(f" ?[（(] ?[{LATIN}]")


def language_of_document(document: Document) -> Language | None:
    return language_of_page(document.text or "\n".join(pair.text for pair in document.aligned))


def split_as(record: LanguageRecord, text: str) -> list[str]:
    """Loses nothing but white space."""
    if record.stop is None:
        return split_sentences(text)

    def broken(found: re.Match[str]) -> str:
        ends = found["stop"] and not _GLOSS.match(text, found.end())
        return found[0] + "\n" if ends else found[0]

    return split_sentences(re.sub(f"{BRACKETED}|(?P<stop>{record.stop.pattern})", broken, text))


def sentences_in(record: LanguageRecord, document: Document, dropped: Counter[str]) -> list[Sentence]:
    """Those with a Latin word and the language's script, then the aligned ones; counts the rest."""
    if record.syllabary is None:
        return qualified_sentences(document, dropped)
    has_script = record.syllabary.run.search
    kept = []
    for paragraph in filter(None, document.text.splitlines()):
        if not _LATIN_WORD.search(paragraph):
            dropped["paragraph with no Latin word"] += 1
            continue
        for text in split_as(record, record.mend(paragraph)):
            if not _LATIN_WORD.search(text):
                dropped["sentence with no Latin word"] += 1
            elif not has_script(text):
                dropped[f"sentence with no {record.script}"] += 1
            else:
                kept.append(Sentence(printable(text).strip(), language=record.code))
    # A format that does not name its languages leaves the default.
    for pair in (pair for pair in document.aligned if pair.language in (record.code, DEFAULT_LANGUAGE)):
        text = printable(record.mend(pair.text))
        if max(len(text), len(pair.english)) > MAX_ALIGNED_CHARS:
            dropped["aligned sentence too long"] += 1
        elif has_script(text) and _LATIN_WORD.search(pair.english):
            kept.append(replace(pair, text=text, english=printable(pair.english), language=record.code))
        else:
            dropped[f"aligned sentence with no Latin word or no {record.script}"] += 1
    return kept
