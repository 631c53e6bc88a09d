S[1]($sum(1.0)).
Next(1, 2). Next(2, 1).
S[j]($sum(x)) :- S[k](x), Next[k](j).
?- S[k](x).
