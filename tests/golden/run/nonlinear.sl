// options: -i Edge=tests/golden/run/roads.txt
Edge[int s]((int t, int w)).
Far[a](b, $min(d)) :- Edge[a](b, d); :- Far[a](m, d1), Far[m](b, d2), d = d1 + d2.
Even(1).
Odd[t] :- Even[s], Edge[s](t, _), t != 3.
Even[t] :- Odd[s], Edge[s](t, _), t != 3, t != 1.
Reached($bitor(b)) :- b = 1; :- Reached(b), Even[_].
?- Far[1](b, d).
?- Odd[t].
?- Even[t].
?- Reached(b).
