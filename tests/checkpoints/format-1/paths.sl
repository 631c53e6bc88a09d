// One long superstep.
Edge[long s]((long t)).
Walks[x]($sum(z)) :- Edge[x](y), Edge[y](z).
?- Walks[x](n).
