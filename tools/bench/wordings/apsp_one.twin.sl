const long source = 1.
Edge[long s]((long t, double w)).
Dist[t]($min(d)) :- t = source, Edge[t](_, _), d = 0.0; :- Dist[m](d1), Edge[m](t, w), d = d1 + w.
?- Dist[t](d).
