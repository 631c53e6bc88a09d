// Local clustering coefficients: the share of possible arcs among a vertex's neighbours that
// exist. For an undirected graph, load it with --undirected Edge.
Edge[long s]((long t)).

Node[v] :- Edge[v](_); :- Edge[_](v).
Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
Degree[v]($sum(1)) :- Near[v](_).
Closed[v]($sum(1)) :- Near[v](a), Edge[a](b), a != b, Near[v](b).

Local[v](c) :- Closed[v](n), Degree[v](d), c = (double) n / (d * (d - 1));
            :- Node[v], !Closed[v](_), c = 0.0.
Mean($avg(c)) :- Local[_](c).
?- Local[v](c).
?- Mean(c).
