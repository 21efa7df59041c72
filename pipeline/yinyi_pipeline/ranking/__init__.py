"""Renderings of one name, ranked by the text around it (Shia, Lin, Yu and Lu)."""
