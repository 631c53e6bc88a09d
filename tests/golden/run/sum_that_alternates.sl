S[k]($sum(1.0)) :- k = $range(0, 40).
S[k]($sum(y)) :- S[k](x), k == 7, y = -1.5 * x;
              :- S[k](x), k != 7, y = 0.5 * x.
?- S[k](x).
