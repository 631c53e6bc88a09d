// The vertices within `hops` edges of `from`. Its query is not run when it is imported.
const id from.
const int hops = 1.
Edge[id s]((id t, double w = 1)).
Closed[id v] optional.
Near[v]($min(d)) :- v = from, d = 0.0;
                 :- Near[u](d1), !Closed[u], Edge[u](v, w), d = d1 + w, d <= hops.
?- Near[v](d).
