A[long v](int i:iter, double r).
A[1](0, $sum(1.0)).
A[v](2 * i, $sum(r)) :- A[v](i, r).
B[long v](int i:iter, double r).
B[v](i, $sum(r)) :- B[v](i + 1, r), B[v](i - 1, _), i = $range(0, 3).
C[long v](int i:iter, double r).
Flat[long v](double r).
C[v](i + 1, $sum(r)) :- C[v](i, _), Flat[v](r).
Flat[v](r) :- C[v](_, r).
