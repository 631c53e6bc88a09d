"""pip gives a package and a command that work without the checkout."""
import os
import shutil
import subprocess
import sys

from conftest import ROOT

CODE = """import importlib.metadata as m, s2bsp
print(list(s2bsp.run("wcc", Edge=[(1, 2)], ranks=2)))
print([e.value for e in m.distribution("s2bsp").entry_points if e.group == "networkx.backends"])"""


def test_from_git_and_from_a_wheel(tmp_path):
    environment = {name: value for name, value in os.environ.items() if name not in (
        "S2BSP_PREFIX", "PYTHONPATH", "MAKEFLAGS", "MFLAGS", "BUILD", "SANITIZE")}
    environment.update(CFLAGS="-O0", PIP_NO_CACHE_DIR="1", PIP_DISABLE_PIP_VERSION_CHECK="1")

    def run(*words, **options):
        done = subprocess.run(list(map(str, words)), cwd=tmp_path, env=environment, text=True,
                              capture_output=True, timeout=500, **options)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    shutil.copytree(ROOT, tmp_path / "checkout",
                    ignore=shutil.ignore_patterns("build", ".git", "tests", "__pycache__"))
    for words in ["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]:
        run("git", "-C", "checkout", "-c", "user.name=test", "-c", "user.email=test@localhost",
            *words)
    run(sys.executable, "-m", "venv", "a place")
    pip, offline = "a place/bin/pip", ["--no-build-isolation", "--no-index"]
    run(pip, "wheel", *offline, f"git+file://{tmp_path}/checkout")
    shutil.rmtree(tmp_path / "checkout")
    run(pip, "install", *offline, *tmp_path.glob("s2bsp-*.whl"))
    assert run("a place/bin/python", "-c", CODE) == "[(1, 1), (2, 1)]\n['s2bsp.networkx_backend']\n"
    assert run("a place/bin/s2bsp", "run", "wcc", "-", input="a b\n") == "a\ta\nb\ta\n"
