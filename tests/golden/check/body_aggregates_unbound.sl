Edge(1, 2, 3).
A[v](n) :- n = $count(u : Edge[v](u, _)).
B[v](n) :- Edge[v](_, w), n = $if(w > 0, $min(u : Edge[v](u, _)), 0).
C[v](t) :- v = 1, t = 0; :- C[u](s), Edge[u](v, _), t = $min(w : Edge[v](_, w), w > s).
D(int v, int i:iter, long n).
D[v](i + 1, n) :- D[v](i, _), n = $count(u : D[u](_, _)).
E($min(w), $rank(2), w) :- Edge[_](_, w).
F(int a aggregate MIN, int b aggregate MAX).
