const long source = 1.
Edge[long s]((long t, int w)).
Level[t]($min(d)) :- t = source, d = 0; :- Level[s](d1), Edge[s](t, w), w > 20, d = d1 + 1.
?- Level[t](d).
