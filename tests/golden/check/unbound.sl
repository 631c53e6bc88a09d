Edge[long s]((long t, double w)).
A[x](distance) :- Edge[x](_, distnace).
B[x] :- Edge[x](_, _), !Edge[y](x, _).
C[x](y) :- Edge[x](_, _), y == 3.
D[x](_) :- Edge[x](_, _).
E[x](z) :- Edge[x](_, _), z = y + 1.
F(x).
G[x](n) :- Edge[x](_, _), s = $splitIter("1 2", " "), n = $toInt(r).
