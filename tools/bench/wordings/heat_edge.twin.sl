Edge[long s]((long t, int w)).
Heat[long v](int i:iter, double h).
Kept[u](v) :- Edge[u](v, w), w > 20.
Heat[v](0, 1.0) :- Edge[v](_, _).
Heat[v](i + 1, $sum(h)) :- Heat[u](i, old), i < 20, h = old / 1024, Kept[u](v).
Warm($sum(1)) :- Heat[_](20, h), h > 0.
?- Warm(n).
