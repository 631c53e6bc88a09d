Edge[long s]((long t, int w)).
N($sum(1)) :- Edge[a](b, u), Edge[b](c, v), Edge[c](a, w), a < b, b < c, u > 20, v > 20, w > 20.
?- N(n).
