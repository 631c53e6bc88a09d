// A search follows each edge once, so storing the kept ones first would only cost time.
const long source = 1.
Edge[long s]((long t, int w)).
Level[t]($min(d)) :- t = source, d = 0; :- Level[s](d1), d = d1 + 1, Edge[s](t, w), w > 20.
?- Level[t](d).
