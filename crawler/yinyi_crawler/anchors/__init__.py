"""Anchor texts as a source of pairs (Kuo 2007, section 4.5)."""

from yinyi_crawler.anchors.links import LinkName, link_names, link_sentences

__all__ = ["LinkName", "link_names", "link_sentences"]
