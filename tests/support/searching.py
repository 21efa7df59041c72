"""Runs `yinyi harvest --search` in this process."""

import json

from click.testing import CliRunner

from yinyi.cli import cli


def harvest_by_search(db, url, *arguments, code=0):
    """Returns the lexicon, as a target for each source."""
    runner = CliRunner()
    search = ["--search", "mediawiki", "--search-url", url, "--jobs", "1"]
    done = runner.invoke(cli, ["harvest", *arguments, *search, "--db", str(db)], catch_exceptions=False)
    assert done.exit_code == code, done.output
    dump = runner.invoke(cli, ["export", "--format", "jsonl", "--db", str(db)], catch_exceptions=False)
    return {entry["source"]: entry["target"] for entry in map(json.loads, dump.stdout.splitlines())}
