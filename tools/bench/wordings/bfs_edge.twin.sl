const long source = 1.
Edge[long s]((long t, int w)).
Kept[s](t) :- Edge[s](t, w), w > 20.
Level[t]($min(d)) :- t = source, d = 0; :- Level[s](d1), Kept[s](t), d = d1 + 1.
?- Level[t](d).
