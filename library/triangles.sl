// The number of triangles, in the graph taken as undirected.
// Rows: the count.
// Method: each edge points to its end of higher degree, so that a triangle is found once, and no
// vertex has many edges to go through (Chiba and Nishizeki 1985).
Edge[id s]((id t)).
Vertex[id v] optional.

Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
Degree[v]($sum(1)) :- Near[v](_).
Up[u](v) :- Near[u](v), Degree[u](du), Degree[v](dv), du < dv + $if(u < v, 1, 0).
Triangles(0).
Triangles($sum(1)) :- Up[a](b), Up[a](c), Up[b](c).
?- Triangles(count).
