"""Pairs from aligned sentences (Lee and Chang 2003)."""
