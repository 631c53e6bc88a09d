const long source = 1.
Edge[long s]((long t, double w)).
Closed[v] :- Edge[v](_, _), v mod 97 == 5.
Path[t]($min(d)) :- t = source, d = 0.0; :- Path[s](d1), Edge[s](t, w), !Closed[t], d = d1 + w.
?- Path[t](d).
