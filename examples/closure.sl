// The transitive closure: which vertices each one reaches. Prints their number of pairs;
// -o Reach=FILE writes the pairs.
Edge[long s]((long t)).

Reach[x](y) :- Edge[x](y); :- Reach[x](z), Edge[z](y).
Pairs(0).
Pairs($sum(1)) :- Reach[_](_).
?- Pairs(n).
