"""Real Redis and PostgreSQL servers on free loopback ports, and the fixtures that hand them out."""

import itertools
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from yinyi_lexicon.db.database import open_database

PASSWORD = "s3cret-word"


def free_port():
    with socket.socket() as listener:
        listener.bind(("127.0.0.1", 0))
        return listener.getsockname()[1]


def wait_until(condition, seconds=120, what=""):
    """Polls until `condition` gives something true, and returns that."""
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"waited {seconds} s for {what or condition}"
        time.sleep(0.05)
    return result


def _program(name):
    """Looks on the PATH, and then where Debian keeps its servers."""
    folders = [*os.get_exec_path(), "/usr/sbin", *map(str, Path("/usr/lib/postgresql").glob("*/bin"))]
    found = shutil.which(name, path=os.pathsep.join(folders))
    if not found:
        pytest.skip(f"{name} is not installed")
    return Path(found)


def _listens(process, port):
    assert process.poll() is None, f"{process.args[0]} did not start"
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class RedisServer:
    """Keeps nothing on disk, so it comes back empty."""

    def __init__(self):
        self.port = free_port()
        self.url = f"redis://:{PASSWORD}@127.0.0.1:{self.port}/0"
        self.process = None

    def client(self):
        import redis

        return redis.Redis.from_url(self.url)

    def start(self):
        program = _program("redis-server")
        options = ["--port", str(self.port), "--bind", "127.0.0.1", "--save", "", "--requirepass", PASSWORD]
        self.process = subprocess.Popen([program, *options], stdout=subprocess.DEVNULL)
        wait_until(lambda: _listens(self.process, self.port), what="Redis")

    def kill(self):
        self.process.kill()
        self.process.wait()


class PostgresServer:
    def __init__(self, fsync="off"):
        self._initdb = _program("initdb")
        self.fsync = fsync
        self.port = free_port()
        self.folder = Path(tempfile.mkdtemp(prefix="yinyi-postgres-"))
        self.process = None
        self._names = itertools.count()
        self._account = {}
        (self.folder / "password").write_text(PASSWORD)
        if os.geteuid() == 0:
            # PostgreSQL refuses to run as root, so it runs as `nobody`.
            self._account = {"user": 65534, "group": 65534, "extra_groups": []}
            os.chown(self.folder, 65534, 65534)
        options = ["-U", "yinyi", "-A", "password", "--pwfile", "password", "-E", "UTF8", "--locale=C"]
        subprocess.run(
            [self._initdb, "-D", "data", "--no-sync", *options],
            cwd=self.folder,
            check=True,
            stdout=subprocess.DEVNULL,
            **self._account,
        )

    def url(self, name):
        return f"postgresql://yinyi:{PASSWORD}@127.0.0.1:{self.port}/{name}"

    def start(self):
        settings = ["listen_addresses=127.0.0.1", "unix_socket_directories=", f"fsync={self.fsync}"]
        self.process = subprocess.Popen(
            [self._initdb.resolve().with_name("postgres"), "-D", "data", "-p", str(self.port)]
            + [word for setting in settings for word in ("-c", setting)],
            cwd=self.folder,
            stderr=subprocess.DEVNULL,
            **self._account,
        )
        wait_until(self._answers, what="PostgreSQL")

    def _answers(self):
        import psycopg

        assert self.process.poll() is None, "PostgreSQL did not start"
        try:
            psycopg.connect(self.url("postgres")).close()
        except psycopg.OperationalError:
            return False
        return True

    def create_database(self):
        import psycopg

        name = f"lexicon{next(self._names)}"
        with psycopg.connect(self.url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self.url(name)

    def kill(self):
        """PostgreSQL's immediate shutdown: connections are cut, and the next start recovers from the log."""
        self.process.send_signal(signal.SIGQUIT)
        self.process.wait()

    def remove(self):
        self.kill()
        shutil.rmtree(self.folder)


@pytest.fixture
def pooled_url(postgres_server, postgres_url):
    """Through PgBouncer in transaction mode, with one session for all its clients to share."""
    program = _program("pgbouncer")
    port, folder = free_port(), postgres_server.folder
    (folder / "users.txt").write_text(f'"yinyi" "{PASSWORD}"\n')
    (folder / "pgbouncer.ini").write_text(
        f"[databases]\n* = host=127.0.0.1 port={postgres_server.port}\n"
        f"[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\nunix_socket_dir =\n"
        "auth_type = plain\nauth_file = users.txt\npool_mode = transaction\ndefault_pool_size = 1\n"
    )
    command = [program, "--quiet", "pgbouncer.ini"]
    with subprocess.Popen(command, cwd=folder, **postgres_server._account) as process:
        try:
            wait_until(lambda: _listens(process, port), what="PgBouncer")
            yield postgres_url.replace(f":{postgres_server.port}/", f":{port}/")
        finally:
            process.kill()


@pytest.fixture
def redis_server():
    server = RedisServer()
    server.start()
    yield server
    server.kill()


@pytest.fixture(scope="session")
def postgres_server():
    server = PostgresServer()
    server.start()
    yield server
    server.remove()


@pytest.fixture
def postgres_url(postgres_server):
    return postgres_server.create_database()


@pytest.fixture(params=["sqlite", "postgresql"])
def db_url(request, tmp_path):
    if request.param == "sqlite":
        return str(tmp_path / "yinyi.db")
    return request.getfixturevalue("postgres_url")


@pytest.fixture
def database(db_url):
    with open_database(db_url, create=True) as opened:
        yield opened
