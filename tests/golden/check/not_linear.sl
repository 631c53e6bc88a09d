Edge[long s]((long t)).
A[t]($sum(r)) :- Edge[t](_), r = 1.0; :- A[s](x), Edge[s](t), r = 0.15 + 0.85 * x.
B[t]($sum(r)) :- Edge[t](_), r = 1.0; :- B[s](x), Edge[s](t), r = x * x.
C[t]($sum(r)) :- Edge[t](_), r = 1.0; :- C[s](r), r > 0.1, Edge[s](t).
D[t]($sum(r)) :- Edge[t](_), r = 1; :- D[s](x), Edge[s](t), r = x / 2.
E[t]($count(s)) :- Edge[s](t); :- E[u](s), Edge[u](t).
F[t]($sum(1)) :- Edge[t](_); :- G[t](_).
G[t](x) :- F[t](x).
