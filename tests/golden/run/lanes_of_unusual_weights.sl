// Lanes whose weights a vector cannot take: negative ones, and integers past 2^53.
Down(1, 2, 5). Down(2, 3, -4). Down(1, 3, 2). Down(3, 4, 1).
Far(1, 2, 9007199254740991). Far(2, 3, 2). Far(3, 4, 2).
Low[t](r, $min(d)) :- t = $range(1, 5), r = t, d = 0; :- Low[s](r, e), Down(s, t, w), d = e + w.
High[t](r, $min(d)) :- t = $range(1, 5), r = t, d = (long)0; :- High[s](r, e), Far(s, t, w), d = e + w.
?- Low[t](r, d).
?- High[t](r, d).
