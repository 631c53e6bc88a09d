const long source = 1.
Edge[long s]((long t, double w)).
Closed[v] :- Edge[v](_, _), v mod 97 == 5.
Offer[t]($min(d)) :- t = source, d = 0.0; :- Offer[s](d1), !Closed[s], Edge[s](t, w), d = d1 + w.
Path[t](d) :- Offer[t](d), !Closed[t].
?- Path[t](d).
