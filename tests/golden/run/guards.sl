// A division is guarded by any atom or filter of its body, wherever that is written.
N(0). N(2). N(5). Safe(2). Safe(5). Zero(0).
A(q) :- q = 10 / x, N(x), x != 0.
B(q) :- N(x), q = 10 / x, Safe(x).
C(q) :- N(x), q = 10 / x, !Zero(x).
D(x) :- N(x), 10 / x > 2, x + 1 > 1.
?- A(q).
?- B(q).
?- C(q).
?- D(x).
