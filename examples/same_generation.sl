// Pairs of different vertices that lie equally far below a common ancestor.
Edge[long parent]((long child)).

Same[x](y) :- Edge[p](x), Edge[p](y), x != y;
           :- Same[p](q), Edge[p](x), Edge[q](y), x != y.
?- Same[x](y).
