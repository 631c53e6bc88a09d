Edge[long s]((long t, int w)).
Heat[long v](int i:iter, double h).
Heat[v](0, 1.0) :- Edge[v](_, _).
Heat[v](i + 1, $sum(h)) :- Edge[u](v, w), w > 20, Heat[u](i, old), i < 20, h = old / 1024.
Warm($sum(1)) :- Heat[_](20, h), h > 0.
?- Warm(n).
