N(1).
A($if(n, 1, 2)) :- N(n).
B($if(n < 1, "a", 2)) :- N(n).
C($if(n < "a", 1, 2)) :- N(n).
D($fail(n)) :- N(n).
E($hash()).
F(x) :- x = $range(1, 2, 3, 4).
