Edge[long s]((long t, double w)).
Path[t]($min(d)) :- t = 1, d = 0.0;
                 :- Path[s](d1), Edge[src](t, d2), d = d1 + d2.
Start[s] :- Edge[s](_target, _).
?- Path[t](d).
