"""Gives the tests the command and the package that were built, a cache and a time-out."""
import faulthandler
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("S2BSP_TEST_BUILD", "build")
PACKAGE = ROOT / "tools" / "python"
SECONDS_PER_TEST = 600

sys.path.insert(0, str(PACKAGE))


@pytest.fixture(scope="session", autouse=True)
def environment(tmp_path_factory):
    os.environ.update(S2BSP_CACHE=str(tmp_path_factory.mktemp("cache")), S2BSP_PREFIX=str(BUILD),
                      S2BSP_CFLAGS="-Wall -Wextra -Wpedantic -Wshadow -Werror")


@pytest.fixture(autouse=True)
def time_out():
    faulthandler.dump_traceback_later(SECONDS_PER_TEST, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()


@pytest.fixture(scope="session")
def command():
    def run(*words, **options):
        line = ["timeout", "-k", "5", "300", BUILD / "bin" / "s2bsp", *words]
        return subprocess.run(list(map(str, line)), text=True, capture_output=True, **options)
    return run


@pytest.fixture(scope="session")
def data():
    if not os.environ.get("S2BSP_TEST_DATA"):
        pytest.skip("S2BSP_TEST_DATA is not set")
    return Path(os.environ["S2BSP_TEST_DATA"])


@pytest.fixture(scope="session")
def duck():
    if not os.path.exists(os.environ.get("S2BSP_DUCKDB", "")):
        pytest.skip("S2BSP_DUCKDB names no library")
    from duck import Duck
    return Duck(os.environ["S2BSP_DUCKDB"])
