// Each vertex's share of the paths of fewest hops from one source (Brandes 2001).
const long source = 1.
Edge[long s]((long t)).

Hops[v]($min(n)) :- v = source, n = 0; :- Hops[u](m), Edge[u](v), n = m + 1.
Onward[u](v) :- Hops[u](n), Edge[u](v), Hops[v](n + 1).
Paths[v]($sum(p)) :- v = source, p = 1.0; :- Paths[u](p), Onward[u](v).
Share[u]($sum(x)) :- Onward[u](v), Paths[u](p), Paths[v](q), x = p / q;
                  :- Share[v](y), Onward[u](v), Paths[u](p), Paths[v](q), x = y * p / q.
?- Share[v](x), v != source.
