const int n = 100000.
A(x) :- x = $range(0, n).
B(y) :- y = $range(0, n).
N($sum(1)) :- B(y), A(y + 1).
?- N(k).
