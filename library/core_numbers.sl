// The core number: the largest k for which a vertex is in a subgraph where all have k neighbours.
// Rows: vertex, core number. The graph is taken as undirected.
// Method: peeling (Matula and Beck 1983). Each round takes the least degree that is left as k, and
// removes vertices until all others have more than k neighbours.
Edge[id s]((id t)).
Vertex[id v] optional.
Left[id v](int i:iter, long degree).
Peeled[id v](int i:iter, long k).

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
Left[v](0, $sum(1)) :- Near[v](_).
Least(i, $min(d)) :- Left[_](i, d).
Gone[v](i) :- Left[v](i, d), Least(i, k), d <= k;
           :- Lost[v](i, n), Left[v](i, d), Least(i, k), n >= d - k.
Lost[v](i, $sum(1)) :- Gone[u](i), Near[u](v).
Left[v](i + 1, d) :- Left[v](i, d), !Gone[v](i);
                  :- Lost[v](i, n), Left[v](i, _), !Gone[v](i), d = -n.
Peeled[v](i, $max(k)) :- Gone[v](i), Least(i, k).
Core[v]($max(k)) :- Node[v], k = 0; :- Peeled[v](_, k).
?- Core[vertex](core).
