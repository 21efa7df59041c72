"""Candidates, recognition and validation."""
