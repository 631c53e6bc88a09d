// The fewest edges from a source to each vertex that it reaches.
// Rows: vertex, depth.
// Method: breadth-first search (Moore 1959).
const id source.
Edge[id s]((id t)).
Vertex[id v] optional.

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Start[v] :- v = source, Node[v];
         :- !Node[source], v = $fail("the source " + $toStr(source) + " is not a vertex").
Depth[v]($min(d)) :- Start[v], d = 0;
                  :- Depth[u](d1), Edge[u](v), d = d1 + 1.
?- Depth[vertex](depth).
