"""Decoding, sentence splitting and script folding."""
