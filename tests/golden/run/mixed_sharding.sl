// options: -i Edge=tests/golden/run/roads.txt -D last=8
const int last.
const long first = -last.
Edge[int s:-5..last]((long t, float w)) indexby t.
Path[long t:first..2 * last](float d).
Hashed[t]($min(d)) :- Path[t](d).
Path[t]($min(d)) :- t = 1, d = 0.0; :- d = w + d1, Edge[s](t, w), Path[s](d1).
?- Hashed[t](d).
