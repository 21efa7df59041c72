"""Sounds and syllables of Latin words and Han characters."""
