// Eigenvector centrality: each score is in proportion to the sum of those with an edge to it.
// Rows: vertex, score. The squares of the scores add up to 1.
// Method: Bonacich (1972), by power iteration. A vertex also counts itself, so that the scores of a
// bipartite graph do not swing. If each edge has its reverse, a share of the step before is taken
// off, which needs far fewer rounds (dynamic momentum: Austin, Pollock and Zhu 2024).
const double tolerance = 1e-10.
const int rounds = 50000.
Edge[id s]((id t)).
Vertex[id v] optional.
X[id v](int i:iter, double x) until Done.

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
OneWay() :- Edge[u](v), !Edge[v](u).
X[v](0, 1.0) :- Node[v].
Norm(i, $sum(x * x)) :- X[_](i, x).
Y[v](i, $sum(y)) :- X[v](i, y); :- X[u](i, y), Edge[u](v).
Value(i, $sum(x * y / n)) :- X[v](i, x), Y[v](i, y), Norm(i, n).
Error(i, $sum(e * e / n)) :- X[v](i, x), Y[v](i, y), Value(i, l), Norm(i, n), e = y / l - x.
Rate(i, $min(r)) :- Error(i, e), Error(i - 1, e1), !OneWay(), r = $sqrt($least(e / e1, 1.0)).
X[v](i + 1, $sum(z)) :- Y[v](i, y), Value(i, l), Norm(i, n), z = y / l / $sqrt(n);
    :- X[v](i - 1, x), Value(i - 1, l1), Norm(i - 1, n1), Rate(i, r), Value(i, l), Norm(i, n),
       z = -$pow(r / (1 + r * r), 2) * x * l / l1 / $sqrt(n * n1).
Done(i) :- Error(i, e), $if(i <= rounds, $sqrt(e), $fail("the scores do not settle")) < tolerance.
Score[v](s) :- X[v]($last, x), Norm($last, n), s = $abs(x) / $sqrt(n).
?- Score[vertex](score).
