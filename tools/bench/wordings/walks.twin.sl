// Each edge is a vertex of its own, so that the next one is found by its key.
const int steps = 20.
Edge[long s]((long t)).
At[long v](int i:iter, long w).
Nth[v]($rank(), t) :- Edge[v](t).
Target[v * 1000000 + place]($min(t)) :- Nth[v](place, t).
Degree[v]($sum(1)) :- Edge[v](_).
At[v](0, v) :- Degree[v](_).
At[t](i + 1, w) :- At[v](i, w), i < steps, Degree[v](d),
                   h = (w * 1103515245 + i * 7919 + v * 31) mod 2147483647,
                   Target[v * 1000000 + (h * h mod 2147483647) mod d + 1](t).
?- At[v](steps, w).
