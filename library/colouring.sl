// A colour for each vertex, such that no two neighbours have the same.
// Rows: vertex, colour from 0. The graph is taken as undirected.
// Method: Luby (1986). Each colour in turn goes to a maximal independent set of the vertices that
// have none yet, which the inner loop finds as mis does. So a vertex has a neighbour of each colour
// below its own, and no colour is above the greatest degree.
const long seed = 1.
Edge[id s]((id t)).
Vertex[id v] optional.
Blank[id v](int c:iter).
Left[id v](int c:iter, int i:iter).

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
Blank[v](0) :- Node[v].
Left[v](c, 0) :- Blank[v](c).
Lot[v](c, i, $min(x)) :- Left[v](c, i), x = $hash(seed, c, i, v).
Beaten[v](c, i) :- Lot[v](c, i, x), Near[v](u), Lot[u](c, i, y), y <= x.
Joins[v](c, i) :- Left[v](c, i), !Beaten[v](c, i).
Out[v](c, i) :- Joins[u](c, i), Near[u](v).
Left[v](c, i + 1) :- Beaten[v](c, i), !Out[v](c, i).
Takes[v](c) :- Joins[v](c, _).
Blank[v](c + 1) :- Blank[v](c), !Takes[v](c).
Colour[v]($min(c)) :- Takes[v](c).
?- Colour[vertex](colour).
