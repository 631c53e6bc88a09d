Edge[long s]((long t, int w)).
Hub[v] :- v mod 50 == 0, Edge[v](_, 255).
Nearest[b]($min(d)) :- Hub[a], Edge[a](b, d); :- Nearest[m](e), Edge[m](b, w), d = e + w.
?- Nearest[b](d).
