// Harmonic centrality: the sum of 1 / the number of edges from each other vertex that reaches it.
// Rows: vertex, score; not normalised.
// Method: Marchiori and Latora (2000); a search from each vertex.
Edge[id s]((id t)).
Vertex[id v] optional.

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Distance[v](from, $min(d)) :- Node[v], from = v, d = 0;
                           :- Distance[u](from, d1), Edge[u](v), d = d1 + 1.
Score[v]($sum(s)) :- Distance[v](_, d), s = $if(d > 0, 1.0 / d, 0.0).
?- Score[vertex](score).
