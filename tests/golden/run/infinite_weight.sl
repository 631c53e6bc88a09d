// An infinity in the data is no sign of a cycle.
Edge(1, 2, 1.0). Edge(1, 3, 0.5). Edge(3, 2, 1.0 / 0.0). Edge(2, 4, 1.0).
Longest[t]($max(d)) :- t = 1, d = 0.0; :- Longest[s](d1), Edge[s](t, w), d = d1 + w.
?- Longest[t](d).
