// The width of a widest path from a source to each vertex that it reaches.
// Rows: vertex, width. A path is as wide as its lightest edge, and the source's width is inf.
// Method: relaxing edges, widest first (Pollack 1960).
const id source.
Edge[id s]((id t, double w = 1)).
Vertex[id v] optional.

Node[v] :- Vertex[v]; :- Edge[v](_, _); :- Edge[_](v, _).
Start[v] :- v = source, Node[v];
         :- !Node[source], v = $fail("the source " + $toStr(source) + " is not a vertex").
Width[v]($max(x)) :- Start[v], x = 1.0 / 0.0;
                  :- Width[u](x1), Edge[u](v, w), x = $least(x1, w).
?- Width[vertex](width).
