"""Real processes, started as an operator starts them."""

import os
import secrets
import socket
import subprocess
import sys
import time
from pathlib import Path
from urllib.parse import quote, urlsplit

import yaml

from floodreview.home import SERVICES

ROOT = Path(__file__).parent.parent
COMPOSE = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "It did not happen in time."
        time.sleep(0.05)
    return found


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def database_url(name):
    """Another database on the PostgreSQL server that DATABASE_URL names."""
    return urlsplit(os.environ["DATABASE_URL"])._replace(path=f"/{name}").geturl()


class Processes:
    """The processes of one server. They are stopped on leaving the `with`."""

    def __init__(self, home, **variables):
        own = {"FLOODREVIEW_HOME": str(home), "PYTHONPATH": str(ROOT)}
        self.environment = os.environ | dict.fromkeys(SERVICES, "") | own | variables
        self.started = []

    @classmethod
    def sharing_the_database(cls):
        from django.conf import settings
        from django.db import connection

        name = connection.settings_dict["NAME"]
        url = f"sqlite:///{quote(name)}" if connection.vendor == "sqlite" else database_url(name)
        return cls(settings.HOME, DATABASE_URL=url, FLOODREVIEW_SECRET_KEY=settings.SECRET_KEY)

    def start(self, program, *arguments, **variables):
        self.started.append(subprocess.Popen(_command(program, arguments), env=self.environment | variables))
        return self.started[-1]

    def run(self, program, *arguments, status=0, **variables):
        """Returns all that it printed."""
        done = subprocess.run(
            _command(program, arguments),
            env=self.environment | variables,
            input="",
            capture_output=True,
            text=True,
            timeout=600,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout + done.stderr

    def __enter__(self):
        return self

    def __exit__(self, *error):
        for process in self.started:
            process.terminate()
        for process in self.started:
            process.wait()


class Redis:
    """A real server on loopback, started by the container's own command. It is killed on leaving the `with`."""

    def __init__(self):
        self.port, self.password = free_port(), secrets.token_hex(8)
        self.url = f"redis://:{self.password}@127.0.0.1:{self.port}/0"

    def start(self):
        own = ["--bind", "127.0.0.1", "--port", str(self.port), "--requirepass", self.password]
        self.process = subprocess.Popen([*COMPOSE["broker"]["command"], *own], stdout=subprocess.DEVNULL)
        wait_for(lambda: is_listening(self.port))

    def kill(self):
        self.process.kill()
        self.process.wait()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *error):
        self.kill()


def _command(program, arguments):
    return [str(Path(sys.executable).with_name(program)), *map(str, arguments)]
