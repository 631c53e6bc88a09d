const long source = 1.
Edge[long s]((long t)).
Level[t]($min(d)) :- t = source, d = 0; :- Level[s](d1), s mod 97 != 5, d = d1 + 1, Edge[s](t).
?- Level[t](d).
