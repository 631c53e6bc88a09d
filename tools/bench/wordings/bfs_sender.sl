const long source = 1.
Edge[long s]((long t)).
Level[t]($min(d)) :- t = source, d = 0; :- Edge[s](t), d = d1 + 1, s mod 97 != 5, Level[s](d1).
?- Level[t](d).
