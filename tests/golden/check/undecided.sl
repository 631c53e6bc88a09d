Edge[long s]((long t, double w)).
Likely[t]($max(p)) :- Edge[t](_, p); :- Likely[s](p1), Edge[s](t, w), p = p1 * w.
Trusted[long t](double p) monotone.
Trusted[t]($max(p)) :- Edge[t](_, p); :- Trusted[s](p1), Edge[s](t, w), p = p1 * w.
Near[t]($min(d)) :- Edge[t](_, d); :- Near[s](d1), d1 < 9, Edge[s](t, w), d = 2 * d1 + w.
