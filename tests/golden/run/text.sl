// The answers come from the string methods of Python, and its module re.
W(0, "").
W(1, "a").
W(2, "naïve café").
W(3, "  Straße \t").
W(4, "-12").
W(5, "日本語 a1 b22").
W(6, "aaa").
Places[i]($charCount(s), $indexOf(s, "a"), $indexOf(s, "é"), $indexOf(s, "")) :- W[i](s).
Tests[i]($contains(s, "ï"), $startsWith(s, "a"), $endsWith(s, "aa"), $isNumber(s)) :- W[i](s).
Parts[i](p) :- W[i](s), p = "|" + $substring(s, 1, 3) + "|" + $substring(s, 8, 99) + "|" + $substring(s, 3, 1) + "|" + $substring($trim(s), 4) + "|".
Cases[i](p) :- W[i](raw), s = $trim(raw), p = $upper(s) + "|" + $lower($upper(s)) + "|" + $replace(s, "aa", "é") + "|".
Patterns[i]($matches(s, "^\\w+$"), p) :- W[i](raw), s = $trim(raw),
    p = $extract(s, "\\d+") + "|" + $extract(s, "(x)?(\\w) (.)", 2) + "|" + $extract(s, "(x)?a", 1) + "|" + $replaceAll(s, "(\\w)(\\d+)", "\\2\\1") + "|".
Pattern("^.$"). Pattern("(?i)STRA").
Found(p, i) :- Pattern(p), W[i](s), $matches(s, p) == 1.
?- Places[i](n, a, e, empty).
?- Tests[i](has, starts, ends, number).
?- Parts[i](p).
?- Cases[i](p).
?- Patterns[i](word, p).
?- Found(p, i).
