"""Highlights SociaLite for Pygments. It needs nothing else of this package."""

from pygments.lexer import RegexLexer, words
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text

KEYWORDS = """aggregate as asc clear concurrent const declare desc drop function groupby import
    include indexby iter lasting limit meet mod monotone multiset optional orderby sortby
    until""".split()
TYPES = "int long float double String id".split()


class SociaLiteLexer(RegexLexer):  # type: ignore[misc]
    name = "SociaLite"
    aliases = ["socialite"]
    filenames = ["*.sl"]
    priority = 0.1  # over S-Lang and Slash, which have the same suffix

    tokens = {
        "root": [
            (r"\s+", Text.Whitespace),
            (r"(//|#).*", Comment.Single),
            (r"/\*[\s\S]*?\*/", Comment.Multiline),
            (r'"(\\.|[^"\\\n])*"', String),
            (r"\$([A-Z]\w*\.)?\w+", Name.Builtin),
            (words(KEYWORDS, suffix=r"\b"), Keyword),
            (words(TYPES, suffix=r"\b"), Keyword.Type),
            (r"[A-Za-z_]\w*(?=[\[(])", Name.Class),
            (r"[A-Za-z_]\w*", Name.Variable),
            (r"\d+(\.\d+)?([eE][-+]?\d+)?[LlFf]?", Number),
            (r"[:?]-|[-+*/=<>!]", Operator),
            (r"[\[\](),.;:]", Punctuation),
        ]
    }
