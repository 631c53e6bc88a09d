Edge[long s]((long t, int w)).
Up[x](y) :- Edge[x](y, w), x < y, w > 20.
N($sum(1)) :- Up[x](y), Up[y](z), Up[x](z).
?- N(n).
