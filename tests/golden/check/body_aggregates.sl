Node(int v).
Edge(int s, int t, String label).
A[v](n) :- Node[v], n = $sum(l : Edge[v](_, l)).
B[v](n) :- Node[v], n = $count(u : Edge[u](_, v)).
C[v](n) :- Node[v], n = $sum(w : Edge[v](_, _)).
D(int v, int n).
D[v](n) :- Node[v], n = $count(u : Edge[v](u, _)).
E[v]($min(t), $max(l), $sum(l)) :- Edge[v](t, l).
F[v]($min(t), $max(t)) :- Edge[v](t, _).
F[v]($min(t), $min(t)) :- Edge[v](t, _).
