// A colour for each vertex, such that no two neighbours have the same.
// Rows: vertex, colour from 0. The graph is taken as undirected.
// Method: Jones and Plassmann (1993). The vertices are put in a random order. Once its earlier
// neighbours have their colours, a vertex takes the least that none of them has.
const long seed = 1.
Edge[id s]((id t)).
Vertex[id v] optional.
Waiting[id v](int i:iter, long n).
Colour[id v](int i:iter, int c) lasting.

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
Later[u](v) :- Near[u](v), $if($hash(seed, u) == $hash(seed, v), $if(u < v, 1, 0), $if($hash(seed, u) < $hash(seed, v), 1, 0)) == 1.
Waiting[v](0, $sum(n)) :- Node[v], n = 0; :- Later[_](v), n = 1.
Ready[v](i) :- Waiting[v](i, 0).
Waiting[v](i + 1, n) :- Waiting[v](i, n), n > 0; :- Ready[u](i), Later[u](v), n = -1.
Taken[v](i, c) :- Ready[v](i), Near[v](u), Colour[u](i, c).
Colour[v](i + 1, $min(c)) :- Ready[v](i), c = 0, !Taken[v](i, 0);
                          :- Taken[v](i, b), c = b + 1, !Taken[v](i, c).
Final[v](c) :- Colour[v]($last, c).
?- Final[vertex](colour).
