Edge(1, 2, 1). Edge(2, 3, -2). Edge(3, 2, 1). Edge(3, 4, 1).
Path[long t](long d).
Path[t]($min(d)) :- t = 1, d = 0; :- Path[s](d1), Edge[s](t, w), d = d1 + w.
?- Path[t](d).
