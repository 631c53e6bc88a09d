// Closeness centrality: 1 / the mean number of edges from the vertices that reach each vertex.
// Rows: vertex, score. It is scaled by the share of the other vertices that reach it.
// Method: Bavelas (1950), with the scaling of Wasserman and Faust (1994); a search from each vertex.
Edge[id s]((id t)).
Vertex[id v] optional.

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Size($sum(1)) :- Node[_].
Distance[v](from, $min(d)) :- Node[v], from = v, d = 0;
                           :- Distance[u](from, d1), Edge[u](v), d = d1 + 1.
Others[v]($sum(1)) :- Distance[v](_, d), d > 0.
Total[v]($sum(d)) :- Distance[v](_, d).
Score[v]($max(s)) :- Node[v], s = 0.0;
    :- Others[v](k), Total[v](all), Size(n), share = (double) k / (n - 1),
       s = (double) k / all * share.
?- Score[vertex](score).
