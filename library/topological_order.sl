// An order of the vertices in which every edge leads forward.
// Rows: vertex, place from 1. If there is a cycle, the error names one.
// Method: a vertex is free once all that lead to it are (Kahn 1962). Vertices are ordered by the
// most edges on a path to them, and then by id.
Edge[id s]((id t)).
Vertex[id v] optional.

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Incoming[v]($sum(1)) :- Edge[_](v).
Cleared[v]($sum(1)) :- Free[u], Edge[u](v).
Free[v] :- Node[v], !Incoming[v](_); :- Cleared[v](n), Incoming[v](all), n >= all.

// Any other vertex has an edge from one that is not free either, so going back ends in a cycle.
Back[v]($min(u)) :- Node[u], !Free[u], Edge[u](v).
First($min(v)) :- Back[v](_).
Steps[v]($min(n)) :- First(v), n = 0; :- Steps[u](n1), Back[u](v), n = n1 + 1.
OnCycle($max(n), v) :- Steps[v](n).
Trail[v](n, text) :- OnCycle(_, v), n = 0, text = $toStr(v);
    :- Trail[u](m, rest), m < 20, OnCycle(_, end), $if(u == end, m, 0) == 0, Back[u](v),
       n = m + 1, text = $toStr(v) + " -> " + rest.
Cycle($max(n), text) :- Trail[v](n, t), OnCycle(_, end), text = $if(v == end, t, "... -> " + t).
Acyclic[v] :- Node[v], !Cycle(_, _); :- Cycle(_, text), v = $fail("the graph has a cycle: " + text).

Level[v]($max(l)) :- Acyclic[v], l = 0; :- Level[u](l1), Edge[u](v), l = l1 + 1.
Order($rank(), l, v) :- Level[v](l).
Place[v](p) :- Order(p, _, v).
?- Place[vertex](place).
