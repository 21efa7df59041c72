"""Back-transliteration as a choice from a list (Lee and Chang 2003, eq. 2)."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from yinyi_pipeline.errors import InputError
from yinyi_pipeline.generate.records import Candidate, Transliteration
from yinyi_pipeline.models.alignment import IMPOSSIBLE, score_pairs
from yinyi_pipeline.parallel.aligner import Aligner
from yinyi_pipeline.parallel.viterbi import align_pairs
from yinyi_pipeline.phonetics.g2p import pronounce_phrases
from yinyi_pipeline.phonetics.symbols import Floats, encode_chinese, encode_latin
from yinyi_pipeline.text.limits import MAX_NAME_CHARS
from yinyi_pipeline.text.matching import words_of


class CandidateList:
    """Latin names. P(E) is a name's share of the list, so one that is listed twice is twice as likely."""

    def __init__(self, aligner: Aligner, names: Iterable[str]) -> None:
        listed = [
            name
            for name in names
            if len(name) <= MAX_NAME_CHARS and "".join(words_of(name)).strip("0123456789")
        ]
        if not listed:
            raise InputError("the list of candidates has no name in Latin letters")
        keys = list(map(words_of, listed))
        counts, spellings = Counter(keys), dict(zip(reversed(keys), reversed(listed), strict=True))
        self.rows = {key: row for row, key in enumerate(counts)}
        self.names = [spellings[key] for key in counts]
        self._aligner = aligner
        self._prior = np.log(list(counts.values()))
        self._letters, self._phonemes = encode_latin(self.names), pronounce_phrases(self.names)

    def scores(self, chinese: str) -> Floats:
        """log P(E) P(C|E) for each name, less a constant."""
        repeated = encode_chinese([chinese]).take(np.zeros(len(self.names), np.int64))
        if self._aligner.scorer == "units":
            return np.asarray(self._prior + align_pairs(self._aligner.units[0], self._letters, repeated)[0])
        recognizer = self._aligner.extractor.recognizer
        by_letters = score_pairs(recognizer.letters, self._letters, repeated).odds
        odds = (by_letters + score_pairs(recognizer.phonemes, self._phonemes, repeated).odds) / 2
        return np.where(odds > IMPOSSIBLE, self._prior + odds, -np.inf)

    def rank(self, chinese: str, nbest: int) -> Transliteration:
        """A score is the candidate's share of the whole list's probability."""
        if len(chinese) > MAX_NAME_CHARS or not len(encode_chinese([chinese]).symbols):
            return Transliteration(chinese, reason=f"expected a name of 1 to {MAX_NAME_CHARS} Han characters")
        scores = self.scores(chinese)
        best = [row for row in np.argsort(-scores, kind="stable")[:nbest] if np.isfinite(scores[row])]
        if not best:
            return Transliteration(chinese, reason="no candidate can be aligned with it")
        shares = np.exp(scores - np.logaddexp.reduce(scores))
        return Transliteration(chinese, tuple(Candidate(self.names[row], float(shares[row])) for row in best))
