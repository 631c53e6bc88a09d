A[double x](int y).
B[int x](int x).
C[int x](int y:0..5).
D[itn x].
E[int x](int y) sortby z.
F[int x](int y) sorted.
