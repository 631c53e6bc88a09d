// An empty cell holds its type's worst value. A row with that value still exists.
A[1]($min(2147483647)).
B[1]($max(-9223372036854775808)).
C[1]($min(1.0 / 0.0)).
D[1]($bitor(0)).
E[1]($sum(0)).
F[1]($bitand(-1)).
G[1]($min(9223372036854775807), 5).
?- A[k](x).
?- B[k](x).
?- C[k](x).
?- D[k](x).
?- E[k](x).
?- F[k](x).
?- G[k](x, w).
