Edge[long s]((long t, int w)).
Kept[u](v) :- Edge[u](v, w), w > 0.
Comp[v]($min(c)) :- Edge[v](_, _), c = v; :- Comp[u](c), Kept[u](v).
?- Comp[v](c).
