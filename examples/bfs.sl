// Breadth-first search: the fewest edges from one vertex to each other.
const long source = 1.
Edge[long s]((long t)).
Level[long t](int d).

Level[t]($min(d)) :- t = source, d = 0;
                  :- Level[s](d1), Edge[s](t), d = d1 + 1.
?- Level[t](d).
