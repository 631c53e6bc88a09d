Ways[1]($sum(1)).
Next(1, 2). Next(2, 3). Next(3, 1).
Ways[j]($sum(n)) :- Ways[k](n), Next[k](j).
?- Ways[k](n).
