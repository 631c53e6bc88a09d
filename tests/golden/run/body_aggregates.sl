// The answers come from a separate program of loops, in Python.
Node(int v).
Edge(int s, int t, int w).
Node(1). Node(2). Node(3). Node(4). Node(5). Node(6).
Edge(1, 2, 4). Edge(1, 3, 4). Edge(1, 4, -2). Edge(2, 3, 1). Edge(2, 4, 6).
Edge(3, 4, 0). Edge(4, 5, 3). Edge(3, 1, 2). Edge(5, 3, 7).

Degree[v](n, m) :- Node[v], n = $count(u : Edge[v](u, _)), m = $count(w : Edge[v](_, w)).
Gain[v]($sum(w : Edge[v](_, w), w > 0) - $sum(w : Edge[_](v, w))) :- Node[v].
Heaviest[v](m, n) :- Node[v], n = $count(u : Edge[v](u, m)), m = $max(w : Edge[v](_, w)).
Mean[v](a) :- Node[v], a = $avg(w : Edge[v](_, w)).
Common[a](b, n) :- Edge[a](b, _), n = $count(c : Edge[a](c, _), Edge[b](c, _)).
Above(t, n) :- t = $range(0, 9, 4), n = $sum(1 : Edge[_](_, w), w > t).
Best[v]($max(w)) :- Edge[v](_, w).
Better[v](n) :- Best[v](b), n = $count(u : Edge[v](u, _), Best[u](c), c > b).
Nested[v](n) :- Node[v], n = $sum($count(s : Edge[s](u, _), s != v) : Edge[v](u, _)).
OneWay[v](n) :- v = 1, n = $count(u : Edge[v](u, _), !Edge[u](v, _)).
Totals($sum(n), $max(n)) :- Node[v], n = $count(u : Edge[u](v, _)).
// Vertex 3 would divide by 0, and an empty group would reach the $fail, but neither is asked for.
Share[v](n) :- Node[v], v != 3, n = $sum(12 / w : Edge[v](_, w)).
Checked[v] :- Node[v], $count(u : Edge[v](u, _)) > v + 9, _x = $fail("too many").
// The double keeps its type, though the column that it meets holds integers.
Half(h) :- x = 2.0, Node[y], z = x * y, $min(w : Edge[z](_, w)) > 2, h = z / 8.

?- Degree[v](n, m).
?- Gain[v](n).
?- Heaviest[v](m, n).
?- Mean[v](a).
?- Common[a](b, n).
?- Above(t, n).
?- Better[v](n).
?- Nested[v](n).
?- OneWay[v](n).
?- Totals(all, most).
?- Share[v](n).
?- Checked[v].
?- Half(h).
?- Node[v], $count(u : Edge[u](v, _)) == 0.
?- Node[v], v < 3, all = $count(u : Node[u]), none = $sum(0.5 : Node[u], u > 9).
