Edge[long s]((long t, double w)).
A[s]($min(w)) :- Edge[s](_, w).
A[s]($max(w)) :- Edge[s](_, w).
B[s]($sum(w), t) :- Edge[s](t, w).
MINPATH(t, d) :- Edge(t, _, $MIN(d)).
C(long s, double w aggregate MEDIAN).
