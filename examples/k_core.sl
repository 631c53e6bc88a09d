// The k-core: what is left of the undirected graph when vertices with fewer than k neighbours
// have been removed until there are none.
const int k = 2.
Edge[long s]((long t)).
Alive[long v](int i:iter).
Changed(int i:iter).

Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
Alive[v](0) :- Near[v](_).
Support[v](i, $sum(n)) :- Alive[v](i), n = 0; :- Alive[u](i), Near[u](v), Alive[v](i), n = 1.
Dropped[v](i) :- Support[v](i, n), n < k.
Changed(i) :- Dropped[_](i).
Alive[v](i + 1) :- Alive[v](i), Changed(i), !Dropped[v](i).

Core[v] :- Near[v](_), !Dropped[v](_).
?- Core[v].
