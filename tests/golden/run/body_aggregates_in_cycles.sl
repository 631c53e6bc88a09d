// The answers come from a separate program of loops, in Python.
Node(int v).
Edge(int s, int t, int w).
Node(1). Node(2). Node(3). Node(4). Node(5). Node(6).
Edge(1, 2, 4). Edge(1, 3, 4). Edge(1, 4, -2). Edge(2, 3, 1). Edge(2, 4, 6).
Edge(3, 4, 0). Edge(4, 5, 3). Edge(3, 1, 2). Edge(5, 3, 7).

// A finished table may be counted in any way.
Reach[v] :- v = 1; :- Reach[u], Edge[u](v, _), $count(t : Edge[v](t, _)) < 2.
// The 0 of an empty group is a double, like the other sums.
Ratio[v](r) :- v = 4, r = 0.0;
            :- Ratio[u](_), Edge[u](v, _), r = ($sum(w / 2.0 : Edge[v](_, w), w > 5) + 1) / 2.
Knows[v] :- v = $range(1, 3); :- Node[v], $count(u : Knows[u], Edge[u](v, _)) >= 2.
Half[v] :- v = 1; :- Node[v], 2 * $sum(1 : Half[u], Edge[u](v, _)) >= $sum(1 : Edge[_](v, _)).
Dist[v]($min(d)) :- v = 1, d = 0; :- Node[v], d = $min(e + $abs(w) : Dist[u](e), Edge[u](v, w)).
Rank(int v, int i:iter, double r).
Rank[v](0, 64.0) :- Node[v].
Rank[v](i + 1, r) :- Rank[v](i, _), i < 3, r = 1 + $sum(x / 2 : Rank[u](i, x), Edge[u](v, _)).
Mix(int v, int i:iter, long c).
Mix[v](0, v) :- Node[v].
Mix[v](i + 1, a + b + $count(u : Edge[u](v, _))) :- Mix[v](i, c), i < 3,
    a = $count(u : Edge[v](u, _), Mix[u](i, d), d > c), b = $sum(1 : Edge[v](_, w), w > c).
Flow(int v, int i:iter, long x).
Flow[v](0, v) :- Node[v].
More[v](i + 1, x + 1) :- Flow[v](i, x), i < 2.
Flow[v](i + 1, s) :- Flow[v](i, _), i < 2, s = $sum(y : Edge[v](u, _), More[u](i + 1, y)).
// One table follows the loop round by round, and another reads it afterwards.
Large(int i:iter, long n).
Large(i, n) :- Flow[1](i, _), n = $count(v : Flow[v](i, x), x > 4).

?- Reach[v].
?- Ratio[v](r).
?- Knows[v].
?- Half[v].
?- Dist[v](d).
?- Rank[v](3, r).
?- Mix[v](3, c).
?- Flow[v](2, x).
?- Large(2, n).
?- Node[v], v < 3, s = $sum(x : Edge[v](u, _), Flow[u](2, x)).
