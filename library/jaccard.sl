// For each vertex, the k others whose neighbours are most like its own.
// Rows: vertex, other, score: the neighbours that both have, as a share of those that either has.
// Scores of 0 are left out, and ties go to the least vertex. The graph is taken as undirected.
// Method: Jaccard (1901), counting the paths of two edges from each vertex.
const int k = 5.
Edge[id s]((id t)).
Vertex[id v] optional.

Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
Degree[v]($sum(1)) :- Near[v](_).
Common[a](b, $sum(1)) :- Near[a](m), Near[m](b), a != b.
Top[a]($rank(k), -j, b) :- Common[a](b, n), Degree[a](da), Degree[b](db),
                           j = (double) n / (da + db - n).
Similar[a](b, -negated) :- Top[a](_, negated, b).
?- Similar[vertex](other, score).
