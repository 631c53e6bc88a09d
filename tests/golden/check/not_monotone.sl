Edge[long s]((long t, double w)).
A[t]($min(d)) :- Edge[t](_, d); :- A[s](d1), Edge[s](t, _), d = 10 - d1.
B[t]($min(d)) :- Edge[t](_, d); :- B[s](d1), d1 > 5, Edge[s](t, w), d = d1 + w.
C[t]($min(d)) :- Edge[t](_, d); :- Seen[s](d), Edge[s](t, _).
Seen[s](d) :- C[s](d).
D[t]($max(d)) :- Edge[t](_, d); :- D[s](d), Edge[s](t, d).
E[t]($min(d), t) :- Edge[t](_, d); :- E[_](d, t).
