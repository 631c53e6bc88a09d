// Likewise for a table of sources, added up. Every edge must have its reverse.
Edge[long s]((long t)).
Source[long s].

Hops[v](from, $min(n)) :- Source[v], from = v, n = 0;
                       :- Hops[u](from, m), Edge[u](v), n = m + 1.
Paths[v](from, $sum(p)) :- Source[v], from = v, p = 1.0;
    :- Paths[u](from, p), Hops[u](from, n), Edge[u](v), Hops[v](from, n + 1).
Share[u](from, $sum(x))
    :- Paths[v](from, q), Hops[v](from, n), Edge[v](u), Hops[u](from, n - 1), Paths[u](from, p),
       x = p / q;
    :- Share[v](from, y), Paths[v](from, q), Hops[v](from, n), Edge[v](u), Hops[u](from, n - 1),
       Paths[u](from, p), x = y * p / q.
Total[v]($sum(x)) :- Share[v](from, x), v != from.
?- Total[v](x).
