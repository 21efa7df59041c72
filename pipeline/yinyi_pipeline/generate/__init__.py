"""Renderings of names that the lexicon lacks, by direct orthographic mapping (Zhang, Li and Su 2004)."""
