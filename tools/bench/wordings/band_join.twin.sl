const int n = 100000.
A(x) :- x = $range(0, n).
N($sum(1)) :- A(x), k = $range(1, 3), A(x + k).
?- N(k).
