Q[k](x) :- k = $range(-20, 20), x = 6 / k.
?- Q[k](x).
