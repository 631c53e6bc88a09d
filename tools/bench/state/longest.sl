// The longest path that ends at each vertex of an acyclic graph.
Edge[long s]((long t, int w)).

Longest[v]($max(d)) :- Edge[v](_, _), d = 0; :- Longest[u](e), Edge[u](v, w), d = e + w.
?- Longest[v](d).
