const int top = 3.
S(1, "b", 2.5). S(2, "a", 2.5). S(3, "c", -1.0). S(4, "c", 9.0). S(-5, "d", 2.5). Same(1, 1). Same(1, 2).
?- S(k, _, x) orderby x desc limit top.
?- S(k, n, _) orderby n desc, k desc.
?- S(_, _, x).
?- S(k, "c", _) limit 1.
?- S(1, _, _).
?- S(1, "a", _).
?- Same(x, x).
?- S(k, _, x), x > 3.
