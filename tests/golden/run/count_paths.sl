// A 30 by 30 lattice has C(60, 30) monotone paths, which a double could not hold exactly.
Ways[0](0, $sum(1)).
Ways[x2](y, $sum(n)) :- Ways[x](y, n), x < 30, x2 = x + 1.
Ways[x](y2, $sum(n)) :- Ways[x](y, n), y < 30, y2 = y + 1.
?- Ways[30](30, n).
