// Communities by label propagation: each round, a vertex takes its neighbours' most common label,
// and of equally common ones the smallest. Edges in and out vote separately.
const int rounds = 10.
Edge[long s]((long t)).
Label[long v](int i:iter, long l).

Label[v](0, v) :- Edge[v](_); :- Edge[_](v).
Votes[v](i, l, $sum(1)) :- Label[u](i, l), i < rounds, Edge[u](v);
                        :- Label[u](i, l), i < rounds, Edge[v](u).
Winner[v](i, $max(n), l) :- Votes[v](i, l, n).
Label[v](i + 1, l) :- Winner[v](i, _, l).
?- Label[v](rounds, l).
