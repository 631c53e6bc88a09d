// The answers come from a separate program of loops, in Python.
Node(int v).
Edge(int s, int t, int w).
Node(1). Node(2). Node(3). Node(4). Node(5). Node(6).
Edge(1, 2, 4). Edge(1, 3, 4). Edge(1, 4, -2). Edge(2, 3, 1). Edge(2, 4, 6).
Edge(3, 4, 0). Edge(4, 5, 3). Edge(3, 1, 2). Edge(5, 3, 7).

Stats[v]($min(w), $max(w), $count(), $count(w), $avg(w)) :- Edge[v](_, w).
Ends($min(w), s, t, $max(w), s) :- Edge[s](t, w).
Fed(int v, int lo aggregate MIN, long all aggregate SUM).
Fed(1, -5, 100). Fed(9, 1, 2).
Fed[v](w, t) :- Edge[v](t, w), v < 3.
Paths[v]($min(d), $max(e), $sum(n)) :- v = 1, d = 0, e = 0, n = 1;
    :- Paths[u](d0, e0, n), Edge[u](v, _), u < v, d = d0 + 1, e = e0 + 1.
Pass(int v, int i:iter, int lo, long all).
Pass[v](0, v, v) :- Node[v].
Pass[v](i + 1, $min(a), $sum(b)) :- Pass[u](i, a, b), i < 2, Edge[u](v, _).

?- Stats[v](lo, hi, n, kinds, mean).
?- Ends(lo, s, t, hi, u).
?- Fed[v](lo, all).
?- Paths[v](shortest, longest, n).
?- Pass[v](2, lo, all).
