// Rows exist however small their share of the total.
Share[0]($sum(1.0)).
Share[j]($sum(x)) :- Share[i](y), i < 200, j = i + 1, x = y / 2.
Rows($sum(1)) :- Share[_](_).
?- Rows(n).
