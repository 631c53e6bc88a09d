// The number of other vertices that share an edge with each vertex.
// Rows: vertex, degree. With direction "in" or "out", only such edges count.
// Method: counting; degree centrality in the sense of Freeman (1978), not normalised.
const String direction = "both".
Edge[id s]((id t)).
Vertex[id v] optional.

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
Degree[v]($sum(n)) :- Node[v], n = 0;
    :- direction == "both", Near[v](_), n = 1;
    :- direction == "out", Edge[v](u), u != v, n = 1;
    :- direction == "in", Edge[u](v), u != v, n = 1;
    :- direction != "both", direction != "out", direction != "in", Node[v],
       n = $fail("direction must be both, in or out").
?- Degree[vertex](degree).
