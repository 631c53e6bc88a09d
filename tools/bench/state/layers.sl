// Kahn's order, by rounds: a vertex is free once all that lead to it are.
Edge[long s]((long t)).
Blocked[long v](int i:iter, long edges).

Blocked[v](0, $sum(n)) :- Edge[_](v), n = 1; :- Edge[v](_), n = 0.
Free[v](i) :- Blocked[v](i, 0).
Blocked[v](i + 1, $sum(n)) :- Blocked[v](i, n), !Free[v](i); :- Free[u](i), Edge[u](v), n = -1.
?- Free[v](i).
