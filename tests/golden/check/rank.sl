Edge[long s]((long t, double w)).
A[s](t, $rank(3)) :- Edge[s](t, _).
B[s]($rank(w), t) :- Edge[s](t, w).
C[s]($and(t, w), $bit("a")) :- Edge[s](t, w).
