// For each source, the total of the distances to all that it reaches.
Edge[long s]((long t, double w)).
Source[long s].

Length[v](from, $min(d)) :- Source[v], from = v, d = 0.0;
                         :- Length[u](from, e), Edge[u](v, w), d = e + w.
Total[from]($sum(d)) :- Length[_](from, d).
?- Total[from](d).
