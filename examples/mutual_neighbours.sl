// The neighbours that two vertices have in common.
const long a = 1.
const long b = 2.
Edge[long s]((long t)).

Mutual[v] :- Edge[a](v), Edge[b](v).
?- Mutual[v].
