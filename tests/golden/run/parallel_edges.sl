// Each combination of rows counts, also where an atom ignores the column that tells them apart.
E[long s](long t, double w).
E(1, 2, 1.0). E(1, 2, 2.0). E(2, 3, 1.0). E(2, 3, 2.0). E(2, 3, 3.0). E(1, 3, 1.0). E(1, 3, 5.0).
E(2, 4, 1.0). E(1, 4, 1.0). E(5, 2, 1.0). E(5, 4, 1.0). E(5, 3, 1.0).
Closed[x]($sum(1)) :- E[x](y, _), E[y](z, _), y < z, E[x](z, _).
Ends[x]($sum(z)) :- E[x](y, _), E[y](z, _), E[x](z, _).
Weighed[x]($sum(w)) :- E[x](y, _), E[y](z, w), E[x](z, _).
?- Closed[x](n), Ends[x](e), Weighed[x](w).
