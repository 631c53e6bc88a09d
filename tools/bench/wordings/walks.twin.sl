// Each walker has one value per round, where it is, so no set of pairs is kept.
const int steps = 20.
Edge[long s]((long t)).
Place[long w](int i:iter, long v).
Nth[v]($rank(), t) :- Edge[v](t).
Degree[v]($sum(1)) :- Edge[v](_).
Place[w](0, $min(w)) :- Degree[w](_).
Place[w](i + 1, $min(t)) :- Place[w](i, v), i < steps, Degree[v](d),
                            h = (w * 1103515245 + i * 7919 + v * 31) mod 2147483647,
                            Nth[v]((h * h mod 2147483647) mod d + 1, t).
At[v](w) :- Place[w](steps, v).
?- At[v](w).
