// Counts the triangles of the graph taken as undirected. Each is found once, as x < y < z.
Edge[long s]((long t)).

Up[x](y) :- Edge[x](y), x < y; :- Edge[y](x), x < y.
Triangles(0).
Triangles($sum(1)) :- Up[x](y), Up[y](z), Up[x](z).
?- Triangles(n).
