import os
import subprocess
import sys

import pytest

pytest_plugins = ["tests.support.browser", "tests.support.servers"]


@pytest.fixture(autouse=True)
def _no_outside_settings(monkeypatch):
    for name in [name for name in os.environ if name.startswith("YINYI_")]:
        monkeypatch.delenv(name)


@pytest.fixture
def yinyi(tmp_path):
    """Runs the real command in the test's own folder, and checks its exit code."""

    def run(*arguments, code=0, stdin=None, env=None):
        done = subprocess.run(
            [sys.executable, "-m", "yinyi", *map(str, arguments)],
            cwd=tmp_path,
            input=stdin,
            env={**os.environ, **(env or {})},
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        assert "Traceback" not in done.stderr, done.stderr
        assert done.returncode == code, done.stderr
        return done

    return run
