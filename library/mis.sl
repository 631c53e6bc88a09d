// A maximal independent set: no two of its vertices share an edge, and no other could be added.
// Rows: vertex. The graph is taken as undirected, and loops are ignored.
// Method: Luby (1986). In each round the vertices that are left draw lots. Those that beat all their
// neighbours join the set, and those neighbours drop out.
const long seed = 1.
Edge[id s]((id t)).
Vertex[id v] optional.
Left[id v](int i:iter).

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
Left[v](0) :- Node[v].
Lot[v](i, $min(x)) :- Left[v](i), x = $hash(seed, i, v).
Beaten[v](i) :- Lot[v](i, x), Near[v](u), Lot[u](i, y), y <= x.
Joins[v](i) :- Left[v](i), !Beaten[v](i).
Out[v](i) :- Joins[u](i), Near[u](v).
Left[v](i + 1) :- Beaten[v](i), !Out[v](i).
Member[v] :- Joins[v](_).
?- Member[vertex].
