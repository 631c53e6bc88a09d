// Communities by label propagation: each vertex takes its neighbours' most common label.
// Rows: vertex, label. Of equally common labels the least wins. Edges in and out vote separately.
// Method: Raghavan, Albert and Kumara (2007), with all vertices at once and for at most `rounds`
// rounds, as LDBC Graphalytics defines it.
const int rounds = 10.
Edge[id s]((id t)).
Vertex[id v] optional.
Label[id v](int i:iter, id l) lasting.

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Label[v](0, v) :- Node[v].
Votes[v](i, l, $sum(1)) :- Label[u](i, l), i < rounds, Edge[u](v), u != v;
                        :- Label[u](i, l), i < rounds, Edge[v](u), u != v.
Winner[v](i, $max(n), l) :- Votes[v](i, l, n).
Label[v](i + 1, $min(l)) :- Winner[v](i, _, l).
Community[v](l) :- Label[v]($last, l).
?- Community[vertex](label).
