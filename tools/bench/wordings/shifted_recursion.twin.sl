const int n = 100000.
E(x) :- x = $range(1, n).
R(0).
R(x) :- R(y), x = y + 1, E(x).
N($sum(1)) :- R(_).
?- N(k).
