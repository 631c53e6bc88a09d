// Shortest paths from one vertex. Unreached vertices get no row.
const long source = 1.
Edge[long s]((long t, double w)).
Path[long t](double d).

Path[t]($min(d)) :- t = source, d = 0.0;
                 :- Path[s](d1), Edge[s](t, d2), d = d1 + d2.
?- Path[t](d).
