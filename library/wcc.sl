// Weakly connected components: the vertices that edges join, whichever way those point.
// Rows: vertex, the least vertex of its component.
// Method: passing on the least id (Kang, Tsourakakis and Faloutsos 2009), which the engine does by
// merging vertices.
Edge[id s]((id t)).
Vertex[id v] optional.

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Component[v]($min(c)) :- Node[v], c = v;
                      :- Component[u](c), Edge[u](v);
                      :- Component[u](c), Edge[v](u).
?- Component[vertex](component).
