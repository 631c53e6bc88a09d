// PageRank by rounds. The rank of vertices without edges is spread over all.
const int rounds = 20.
const double damping = 0.85.
Edge[long s]((long t)).
Rank[long v](int i:iter, double r).
Lost(int i:iter, double r).

Node[v] :- Edge[v](_); :- Edge[_](v).
Size($sum(1)) :- Node[_].
Degree[v]($sum(1)) :- Edge[v](_).

Rank[v](0, r) :- Node[v], Size(n), r = 1.0 / n.
Lost(i, $sum(r)) :- Rank[v](i, r), !Degree[v](_).
Rank[v](i + 1, $sum(r)) :- Rank[v](i, _), i < rounds, Size(n), r = (1 - damping) / n;
    :- Rank[v](i, _), i < rounds, Size(n), Lost(i, lost), r = damping * lost / n;
    :- Rank[s](i, old), i < rounds, Degree[s](d), r = damping * old / d, Edge[s](v).
?- Rank[v](rounds, r).
