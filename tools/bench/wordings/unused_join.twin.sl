const int n = 40000.
A(x, 0) :- x = $range(0, n).
B(0, y) :- y = $range(0, n).
D(y) :- y = $range(0, n).
K(k) :- B(k, y), D(y).
N($sum(1)) :- A(_, k), K(k).
?- N(k).
