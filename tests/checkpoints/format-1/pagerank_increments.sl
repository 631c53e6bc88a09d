// PageRank as the solution of its equations. Only changes are passed on, so it also runs in
// --mode async. Ranks are not scaled: divide by their total to get those of pagerank.sl.
const double damping = 0.85.
Edge[long s]((long t)).

Node[v] :- Edge[v](_); :- Edge[_](v).
Degree[v]($sum(1)) :- Edge[v](_).
Rank[v]($sum(r)) :- Node[v], r = 1 - damping;
                 :- Rank[s](old), Degree[s](d), r = damping * old / d, Edge[s](v).
?- Rank[v](r).
