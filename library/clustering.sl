// The local clustering coefficient: the share of the pairs of its neighbours that share an edge.
// Rows: vertex, coefficient; 0 with fewer than two neighbours. The graph is taken as undirected.
// Method: Watts and Strogatz (1998), with each triangle found once, as in triangles.
Edge[id s]((id t)).
Vertex[id v] optional.

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
Degree[v]($sum(1)) :- Near[v](_).
Up[u](v) :- Near[u](v), Degree[u](du), Degree[v](dv), du < dv + $if(u < v, 1, 0).
Corners[v]($sum(1)) :- Up[v](b), Up[v](c), Up[b](c);
                    :- Up[a](v), Up[a](c), Up[v](c);
                    :- Up[a](b), Up[a](v), Up[b](v).
Coefficient[v]($max(c)) :- Node[v], c = 0.0;
                        :- Corners[v](n), Degree[v](d), c = 2.0 * n / (d * (d - 1)).
?- Coefficient[vertex](coefficient).
