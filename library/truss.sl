// The truss number: the largest k for which an edge is in a subgraph where each is in k - 2 triangles.
// Rows: the lesser end, the greater end, truss number. The graph is taken as undirected.
// Method: peeling (Cohen 2008). Each round takes the fewest triangles that an edge is left with, and
// removes edges until all others are in more. An edge's triangles are sought from its end of lower
// degree (Wang and Cheng 2012).
Edge[id s]((id t)).
Vertex[id v] optional.
Left[id a](int i:iter, id b, long triangles).
Peeled[id a](int i:iter, id b, long k).

Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
Degree[v]($sum(1)) :- Near[v](_).
Up[u](v) :- Near[u](v), Degree[u](du), Degree[v](dv), du < dv + $if(u < v, 1, 0).
Support[a](b, $sum(1)) :- Near[a](b), a < b, Near[a](c), Near[b](c).
Left[a](0, b, $sum(n)) :- Support[a](b, n).
Open[a](i, b) :- Left[a](i, b, _); :- Left[b](i, a, _).
Least(i, $min(n)) :- Left[_](i, _, n).
Gone[a](i, b) :- Left[a](i, b, n), Least(i, k), n <= k;
              :- Lost[a](i, b, m), Left[a](i, b, n), Least(i, k), m >= n - k.
Cut[u](i, v) :- Gone[u](i, v), Up[u](v); :- Gone[v](i, u), !Up[v](u).
Lost[$least(u, c)](i, $greatest(u, c), $count(v)) :- Cut[u](i, v), Open[u](i, c), Open[c](i, v).
Lost[$least(v, c)](i, $greatest(v, c), $count(u)) :- Cut[u](i, v), Open[u](i, c), Open[c](i, v).
Left[a](i + 1, b, n) :- Left[a](i, b, n), !Gone[a](i, b);
                     :- Lost[a](i, b, m), !Gone[a](i, b), n = -m.
Peeled[a](i, b, k + 2) :- Gone[a](i, b), Least(i, k).
Truss[a](b, k) :- Peeled[a](_, b, k); :- Near[a](b), a < b, !Support[a](b, _), k = 2.
?- Truss[a](b, truss).
