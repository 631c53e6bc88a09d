P("(a").
M(n) :- P(p), n = $matches("a", p).
?- M(n).
