// The length of a longest path that ends at each vertex of a graph without cycles.
// Rows: vertex, length. A path may start anywhere. If there is a cycle, the error names one.
// Method: the critical path method (Kelley and Walker 1959).
Edge[id s]((id t, double w = 1)).
Vertex[id v] optional.
import topological_order(Edge, Vertex) as Sorted.

Length[v]($max(x)) :- Sorted::Acyclic[v], x = 0.0;
                   :- Length[u](x1), Edge[u](v, w), x = x1 + w.
?- Length[vertex](length).
