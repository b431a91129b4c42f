"""Starts a virtual module for each test. Set TMCL to use another command than the one built in this checkout."""

import json
import os
import shlex
import shutil
import subprocess
import urllib.request
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parent.parent


def split_command(text, windows=os.name == "nt"):
    """On Windows a backslash belongs to a path, and `tmcl` or `npx` is a .cmd file that must be looked up."""
    if not windows:
        return shlex.split(text)
    words = [word.strip('"') for word in shlex.split(text, posix=False)]
    return [shutil.which(word) or word for word in words[:1]] + words[1:]


TMCL = split_command(os.environ.get("TMCL", "")) or ["node", str(EXAMPLES.parent / "dist/cli/main.js")]


class Twin:
    """The world around the module. The host under test knows only `port`."""

    def __init__(self, endpoints):
        addresses = {endpoint["interface"]: endpoint["address"] for endpoint in endpoints}
        self.port = f"socket://{addresses['serial']}"
        self._api = f"http://{addresses['http']}/api"
        self._http = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def _call(self, method, path, body=None):
        data = None if body is None else json.dumps(body).encode()
        with self._http.open(urllib.request.Request(self._api + path, data, method=method)) as response:
            return json.load(response)

    def signals(self):
        return self._call("GET", "/modules/1")["signals"]

    def set(self, **world):
        self._call("PATCH", "/modules/1/world", world)

    def advance(self, duration):
        self._call("POST", "/clock/advance", {"by": duration})

    def spoil_replies(self, **faults):
        self._call("PUT", "/faults", faults)


@pytest.fixture
def twin():
    # Port 0 is any free one. At speed 0 time passes only when the test says so, so every run is the same.
    options = ["--serial", "0", "--http", "0", "--speed", "0", "--rig", str(EXAMPLES / "slide.rig.yaml"), "--json"]
    with subprocess.Popen([*TMCL, "serve", *options], stdout=subprocess.PIPE) as server:
        try:
            yield Twin(json.loads(server.stdout.readline())["endpoints"])
        finally:
            server.terminate()
