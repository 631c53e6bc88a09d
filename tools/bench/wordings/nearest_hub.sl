Edge[long s]((long t, int w)).
Hub[v] :- Edge[v](_, 255), v mod 50 == 0.
Dist[a](b, $min(d)) :- Edge[a](b, d); :- Dist[a](m, e), Edge[m](b, w), d = e + w.
Nearest[b]($min(d)) :- Dist[a](b, d), Hub[a].
?- Nearest[b](d).
