Gain[long v](double g) monotone.
Rate(1, 2, 2.0). Rate(2, 1, 0.75).
Gain[v]($max(g)) :- v = 1, g = 1.0; :- Gain[u](g1), Rate[u](v, r), g = g1 * r.
?- Gain[v](g).
