// The length of a shortest path from a source to each vertex that it reaches.
// Rows: vertex, distance. Weights may be negative, but a negative cycle is an error.
// Method: relaxing edges (Bellman 1958), which the engine runs nearest first (Dijkstra 1959).
const id source.
Edge[id s]((id t, double w = 1)).
Vertex[id v] optional.

Node[v] :- Vertex[v]; :- Edge[v](_, _); :- Edge[_](v, _).
Start[v] :- v = source, Node[v];
         :- !Node[source], v = $fail("the source " + $toStr(source) + " is not a vertex").
Distance[v]($min(d)) :- Start[v], d = 0.0;
                     :- Distance[u](d1), Edge[u](v, w), d = d1 + w.
?- Distance[vertex](distance).
