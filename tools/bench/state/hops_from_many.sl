// For each source, the total of the hops to all that it reaches.
Edge[long s]((long t)).
Source[long s].

Hops[v](from, $min(n)) :- Source[v], from = v, n = 0;
                       :- Hops[u](from, m), Edge[u](v), n = m + 1.
Total[from]($sum(n)) :- Hops[_](from, n).
?- Total[from](n).
