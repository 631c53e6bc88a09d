// A maximal matching: no two of its edges share a vertex, and no other could be added.
// Rows: the lesser end, the greater end. The graph is taken as undirected.
// Method: Israeli and Itai (1986), with lots as in Luby (1986). In each round the edges that are left
// draw lots. An edge joins if it has the best lot at both of its ends.
const long seed = 1.
Edge[id s]((id t)).
Vertex[id v] optional.
Left[id v](int i:iter).

Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
Left[v](0) :- Near[v](_).
Choice[v](i, $min(x), u) :- Left[v](i), Near[v](u), Left[u](i),
                            x = $xor($hash(seed, i, u), $hash(seed, i, v)).
Paired[v](i, u) :- Choice[v](i, _, u), Choice[u](i, _, v).
Left[v](i + 1) :- Choice[v](i, _, _), !Paired[v](i, _).
Match[a](b) :- Paired[a](_, b), a < b.
?- Match[a](b).
