R(long i:iter, int x).
R(4294967296, 1).
R(i + 1, x) :- R(i, x), i < 3.
?- R(i, x).
