"""Dumps: one small module for each format."""
