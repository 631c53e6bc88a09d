"""Runs the command that was built, with a cache of its own and a time-out."""
import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("S2BSP_TEST_BUILD", "build")


@pytest.fixture(scope="session")
def s2bsp(tmp_path_factory):
    environment = dict(os.environ, S2BSP_CACHE=str(tmp_path_factory.mktemp("cache")),
                       S2BSP_CFLAGS="-Wall -Wextra -Wpedantic -Wshadow -Werror")

    def run(*words, **options):
        command = ["timeout", "-k", "5", "300", BUILD / "bin" / "s2bsp", *words]
        return subprocess.run([str(word) for word in command], env=environment, text=True,
                              capture_output=True, **options)
    return run


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("S2BSP_TEST_DATA"):
        pytest.skip("S2BSP_TEST_DATA is not set")
    return Path(os.environ["S2BSP_TEST_DATA"])
