// Katz centrality: the walks that end at each vertex, of which one of length k counts alpha^k.
// Rows: vertex, score. The squares of the scores add up to 1.
// If alpha is too large for the graph, the sum has no limit, which is an error. Left at 0, it is
// 1 / (1 + the most edges into a vertex), which is always small enough.
// Method: Katz (1953), solved as linear equations. --tolerance sets how exactly.
const double alpha = 0.0.
Edge[id s]((id t)).
Vertex[id v] optional.

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Incoming[v]($sum(1)) :- Edge[_](v).
Most($max(n)) :- Incoming[_](n).
Factor($max(a)) :- Most(n), a = $if(alpha == 0, 1.0 / (1 + n), alpha).
Walks[v]($sum(x)) :- Node[v], x = 1.0; :- Walks[u](y), Factor(a), Edge[u](v), x = a * y.
Squares($sum(x * x)) :- Walks[_](x).
Score[v](s) :- Walks[v](x), Squares(all), s = x / $sqrt(all).
?- Score[vertex](score).
