"""Extraction beside jieba.lcut on the same qualified sentences: python -m benchmarks.extraction_speed DATA"""

import logging
import os
import sys
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from statistics import median

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import jieba

from yinyi_crawler.readers import read
from yinyi_pipeline.extract.extractor import Extractor
from yinyi_pipeline.models.model import default_model
from yinyi_pipeline.records import Document
from yinyi_pipeline.text.sentences import qualified_sentences

ROUNDS = 3


def seconds(work: Callable[[], object]) -> float:
    started = time.process_time()
    work()
    return time.process_time() - started


def compare(extractor: Extractor, corpus: Path) -> None:
    documents = (item for item in read(str(corpus)) if isinstance(item, Document))
    sentences = list({s: None for document in documents for s in qualified_sentences(document, Counter())})
    extractor.extract(sentences[:500])
    rounds = [
        (
            seconds(lambda: extractor.extract(sentences)),
            seconds(lambda: [jieba.lcut(s.text) for s in sentences]),
        )
        for _ in range(ROUNDS)
    ]
    ours, peer = (len(sentences) / median(times) for times in zip(*rounds, strict=True))
    print(f"| {corpus.name} | {len(sentences):,} | {ours:,.0f} | {peer:,.0f} | {ours / peer:.1f} |")


def main(data: Path) -> None:
    jieba.setLogLevel(logging.WARNING)
    jieba.initialize()
    extractor = Extractor(default_model())
    print(f"model {extractor.model.signature}, one core, both warm, median CPU time of {ROUNDS}\n")
    print("| corpus | sentences | yinyi, a second | jieba.lcut, a second | ratio |\n|---|---|---|---|---|")
    for name in ("news", "wiki", "blogs"):
        compare(extractor, data / "corpus" / f"{name}.jsonl.gz")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
