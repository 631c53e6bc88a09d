"""The build back end (PEP 517) that pip calls. It needs only make and the standard library.

The wheel holds the Python package, and in its folder `prefix` what `make install` installs.
"""
from __future__ import annotations

import base64
import csv
import hashlib
import io
import os
import re
import subprocess
import sysconfig
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path
from typing import Any, Iterator

ROOT = Path(__file__).resolve().parent.parent
PROJECT: dict[str, Any] = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
VERSION = re.findall(r'#define VRT_VERSION "(.*)"', (ROOT / "vertex_rt/s2bsp.h").read_text())[0]
STEM = f"{PROJECT['name']}-{VERSION}"
TAG = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())


def _metadata() -> str:
    return (f"Metadata-Version: 2.1\nName: {PROJECT['name']}\nVersion: {VERSION}\n"
            f"Summary: {PROJECT['description']}\nRequires-Python: {PROJECT['requires-python']}\n"
            "Description-Content-Type: text/markdown\n\n"
            + Path(ROOT, PROJECT["readme"]).read_text(encoding="utf-8"))


def _entry_points() -> str:
    groups = {"console_scripts": PROJECT["scripts"], **PROJECT["entry-points"]}
    return "".join(f"[{group}]\n" + "".join(f"{name} = {to}\n" for name, to in entries.items())
                   for group, entries in groups.items())


def _files_in(folder: Path) -> Iterator[Path]:
    return (path for path in sorted(folder.rglob("*"))
            if path.is_file() and not path.is_symlink() and "__pycache__" not in path.parts)


def _contents(prefix: Path) -> Iterator[tuple[str, bytes, bool]]:
    """Each file's name and bytes, and whether it is a program."""
    for folder, place in (ROOT / "tools/python/s2bsp", "s2bsp"), (prefix, "s2bsp/prefix"):
        for path in _files_in(folder):
            if path.suffix != ".pc":  # those name the prefix, which is not known yet
                yield (f"{place}/{path.relative_to(folder)}", path.read_bytes(),
                       bool(path.stat().st_mode & 0o100))
    wheel = f"Wheel-Version: 1.0\nGenerator: s2bsp\nRoot-Is-Purelib: false\nTag: {TAG}\n"
    for name, text in ("METADATA", _metadata()), ("WHEEL", wheel), (
            "entry_points.txt", _entry_points()):
        yield f"{STEM}.dist-info/{name}", text.encode(), False


def _add(wheel: zipfile.ZipFile, name: str, data: bytes, is_program: bool) -> None:
    entry = zipfile.ZipInfo(name)
    entry.external_attr = (0o100755 if is_program else 0o100644) << 16
    wheel.writestr(entry, data, zipfile.ZIP_DEFLATED)


def build_wheel(wheel_directory: str, config_settings: Any = None,
                metadata_directory: str | None = None) -> str:
    name, listing, record = f"{STEM}-{TAG}.whl", f"{STEM}.dist-info/RECORD", io.StringIO()
    with tempfile.TemporaryDirectory() as stage:
        subprocess.run(["make", f"-j{len(os.sched_getaffinity(0))}", "install", "PREFIX=/usr",
                        f"DESTDIR={stage}"], cwd=ROOT, check=True)
        with zipfile.ZipFile(Path(wheel_directory, name), "w") as wheel:
            for path, data, is_program in _contents(Path(stage, "usr")):
                _add(wheel, path, data, is_program)
                digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=")
                csv.writer(record).writerow([path, "sha256=" + digest.decode(), len(data)])
            _add(wheel, listing, f"{record.getvalue()}{listing},,\r\n".encode(), False)
    return name


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    name, entry, text = f"{STEM}.tar.gz", tarfile.TarInfo(f"{STEM}/PKG-INFO"), _metadata().encode()
    entry.size = len(text)
    with tarfile.open(Path(sdist_directory, name), "w:gz") as archive:
        archive.addfile(entry, io.BytesIO(text))
        for path in sorted(ROOT.iterdir()):
            if path.name not in ("build", "dist", "PKG-INFO") and not path.name.startswith("."):
                archive.add(path, f"{STEM}/{path.name}")
    return name
