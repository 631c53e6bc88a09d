// How many others each vertex reaches in exactly two steps.
Edge[long s]((long t)).

Foaf[v](w) :- Edge[v](u), Edge[u](w), w != v.
Circle[v]($sum(1)) :- Foaf[v](_).
?- Circle[v](n).
