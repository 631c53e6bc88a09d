// For each vertex, the total of an attribute over its friends of friends. Foaf is never stored
// whole, and --bloom Foaf removes its duplicates approximately.
Edge[long s]((long t)).
Attr[long v](long a).

Foaf[v](w) :- Edge[v](u), Edge[u](w).
Total[v]($sum(a)) :- Foaf[v](w), Attr[w](a).
?- Total[v](a).
