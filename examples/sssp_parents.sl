// Shortest paths with the vertex before each. The parent is a witness of $min: it comes from the
// winning row, and of equally good parents the smallest wins.
const long source = 1.
Edge[long s]((long t, double w)).

Path[t]($min(d), s) :- t = source, s = source, d = 0.0;
                    :- Path[s](d1, _), Edge[s](t, w), d = d1 + w.
?- Path[t](d, parent).
