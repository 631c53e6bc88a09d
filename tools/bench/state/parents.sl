// examples/bfs.sl with a parent as its witness.
const long source = 1.
Edge[long s]((long t)).

Level[v]($min(d), u) :- v = source, u = source, d = 0; :- Level[u](e, _), Edge[u](v), d = e + 1.
?- Level[v](d, u).
