"""The page and the JSON API that `yinyi serve` serves."""
