Low(int k, int v) indexby k,
    groupby(1).
Low(k, $min(v)) :- k = 1, v = $range(3, 6).
Nested(int s:0..9, (int t:-1..9)) concurrent, orderby s.
Nested(1, 2).

// Without their suffixes, the first would overflow and the second would be 0.
Typed(a, b, c, d) :- a = 2000000000L * 2, b = 1f / 4, c = -0.1F + 0d, d = -9223372036854775808L.

Pieces(1, a, b) :- (a, b) = $split("k=v=w", "=", 2).
Pieces(2, a, b) :- (a, b) = $split("k::v::w", "::", 3).
Pieces(3, a, b) :- (a, b) = $Str.split("k", "=", 2).
Pieces(4, a, b) :- (a, b) = $split("k\tv\tw").
Pieces(5, a, b) :- (a, b) = $Builtin.split("k=v=w", "=", -1).
Pieces(6, a, b) :- (a, rest) = $split("k\tv\tw", 2), b = $splitIter(rest).

Methods($Math.ceil(7) / 2, $Math.max(2, 3) / 2, $Math.hypot(3, 4), $Math.cos(0), $Str.startsWith("ab", "a")).
?- Low(k, v).
?- Nested(s, t).
?- Typed(a, b, c, d).
?- Pieces(i, a, b).
?- Methods(a, b, c, d, e).
