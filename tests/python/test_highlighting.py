"""The three highlighters, on one sample and on every shipped program."""

import importlib.util
import json
import re
import subprocess
from pathlib import Path

from pygments.token import Comment, Error, Keyword, Name, Number, Operator, String

ROOT = Path(__file__).parents[2]
EDITORS = ROOT / "packaging/editors"
SAMPLE = 'const long n = 10L.\nPath[t]($min(d)) :- t = "a//b". // why\n'
# A piece of the sample, and its class in Pygments, Vim and VS Code.
PIECES = [
    ("const", Keyword, "Keyword", "keyword.other"),
    ("long", Keyword.Type, "Type", "storage.type"),
    ("10L", Number, "Number", "constant.numeric"),
    ("Path", Name.Class, "Table", "entity.name.type"),
    ("$min", Name.Builtin, "Function", "support.function"),
    (":-", Operator, "Neck", "keyword.control"),
    ('"a//b"', String, "String", "string.quoted.double"),
    ("// why", Comment.Single, "Comment", "comment.line"),
]


def lexer():
    spec = importlib.util.spec_from_file_location("lexer", ROOT / "tools/python/s2bsp/lexer.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module.SociaLiteLexer()


def test_pygments():
    tokens = {text: kind for kind, text in lexer().get_tokens(SAMPLE)}
    assert [tokens[piece[0]] for piece in PIECES] == [piece[1] for piece in PIECES]
    programs = [*ROOT.glob("library/*.sl"), *ROOT.glob("examples/**/*.sl")]
    assert programs
    for path in programs:
        assert Error not in [kind for kind, _ in lexer().get_tokens(path.read_text())], path


def test_vim(tmp_path):
    (tmp_path / "a.sl").write_text(SAMPLE)
    places = []
    for piece in PIECES:
        before = SAMPLE[: SAMPLE.index(piece[0]) + len(piece[0])].split("\n")
        places.append(f"synIDattr(synID({len(before)}, {len(before[-1])}, 0), 'name')")
    commands = [f"set runtimepath^={EDITORS / 'vim'}", "syntax on", "edit a.sl",
                f"call writefile([{', '.join(places)}], 'out')", "quit"]
    words = [word for command in commands for word in ("-c", command)]
    subprocess.run(["vim", "-Nesu", "NONE", "-i", "NONE", *words], cwd=tmp_path, timeout=30,
                   stdin=subprocess.DEVNULL, check=True)
    assert (tmp_path / "out").read_text().split() == [f"socialite{p[2]}" for p in PIECES]


def test_vs_code():
    """A TextMate grammar takes the leftmost match, and of those the first pattern."""
    package = json.loads((EDITORS / "vscode/package.json").read_text())["contributes"]
    assert json.loads((EDITORS / "vscode" / package["languages"][0]["configuration"]).read_text())
    grammar = json.loads((EDITORS / "vscode" / package["grammars"][0]["path"]).read_text())
    rules = [rule for rule in grammar["patterns"] if "match" in rule]
    joined = "|".join(f"(?P<r{i}>{rule['match']})" for i, rule in enumerate(rules))
    found = {m[0]: rules[int(m.lastgroup[1:])]["name"] for m in re.finditer(joined, SAMPLE)}
    assert [found[piece[0]] for piece in PIECES] == [f"{p[3]}.socialite" for p in PIECES]
