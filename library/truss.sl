// The truss number: the largest k for which an edge is in a subgraph where each is in k - 2 triangles.
// Rows: the lesser end, the greater end, truss number. The graph is taken as undirected.
// Method: peeling (Cohen 2008). Each round takes the fewest triangles that an edge is left with, and
// removes edges until all others are in more.
Edge[id s]((id t)).
Vertex[id v] optional.
Left[id a](int i:iter, id b, long triangles).

Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
Left[a](0, b, $sum(n)) :- Near[a](b), n = 0; :- Near[a](b), Near[a](c), Near[b](c), n = 1.
Least(i, $min(n)) :- Left[_](i, _, n).
Gone[a](i, b) :- Left[a](i, b, n), Least(i, k), n <= k;
              :- Lost[a](i, b, m), Left[a](i, b, n), Least(i, k), m >= n - k.
Lost[a](i, b, $count(c)) :- Gone[a](i, c), Left[a](i, b, _), Left[c](i, b, _);
                         :- Gone[b](i, c), Left[b](i, a, _), Left[c](i, a, _).
Left[a](i + 1, b, n) :- Left[a](i, b, n), !Gone[a](i, b);
                     :- Lost[a](i, b, m), !Gone[a](i, b), n = -m.
Truss[a](b, k + 2) :- Gone[a](i, b), a < b, Least(i, k).
?- Truss[a](b, truss).
