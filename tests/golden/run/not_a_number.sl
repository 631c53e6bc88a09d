N(1, 0.0).
M[k]($min(y)) :- N[k](x), y = x / x.
?- M[k](y).
