R[int k:1..3](int v).
R[k]($min(k)) :- k = $range(1, 5).
?- R[k](v).
