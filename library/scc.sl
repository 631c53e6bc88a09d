// Strongly connected components: the vertices that all reach each other.
// Rows: vertex, the least vertex of its component.
// Method: as in Multistep (Slota, Rajamanickam and Madduri 2014). Two searches find the component of
// the vertex with most edges, which is often most of the graph. The rest is coloured (Orzan 2004):
// each vertex takes the first colour that reaches it, in a random order, and those that can get back
// to where their colour began are a component. An edge between two colours is in none, and goes.
Edge[id s]((id t)).
Vertex[id v] optional.
Left[id v](int i:iter).
Taken[id v](int i:iter, id colour).

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Degree[v]($sum(1)) :- Edge[v](_).
Hub($max(d), v) :- Degree[v](d).
Below[v] :- Hub(_, v); :- Below[u], Edge[u](v).
Above[u] :- Hub(_, u); :- Above[v], Edge[u](v).

Rest[v] :- Node[v], !Below[v]; :- Below[v], !Above[v].
Left[v](0) :- Rest[v].
Live[u](0, v) :- Rest[u], Edge[u](v), Rest[v].
Colour[v](i, $min(h), c) :- Left[v](i), h = $hash(i, v), c = v; :- Colour[u](i, h, c), Live[u](i, v).
Inner[v](i, u) :- Colour[u](i, _, c), Live[u](i, v), Colour[v](i, _, c).
Found[v](i) :- Colour[v](i, _, v); :- Found[u](i), Inner[u](i, v).
Left[v](i + 1) :- Left[v](i), !Found[v](i).
Live[u](i + 1, v) :- Inner[v](i, u), !Found[u](i).
Taken[v](i, c) :- Found[v](i), Colour[v](i, _, c).

Least[c]($min(v)) :- Taken[v](_, c).
First($min(v)) :- Below[v], Above[v].
Component[v]($min(c)) :- Below[v], Above[v], First(c); :- Taken[v](_, r), Least[r](c).
?- Component[vertex](component).
