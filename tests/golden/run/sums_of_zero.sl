// options: -i E=tests/golden/run/roads.txt
// A row exists if any term was sent, even one that is 0 or that others cancel, and never otherwise.
E[long s]((long t, double w)).
F[s](t) :- s = $range(1, 4), t = $range(3, 6); :- s = 9, t = 8.
S[long v](int i:iter, double x).
S[v](0, $sum(x)) :- v = $range(1, 4), x = v - 2.0.
S[t](i + 1, $sum(x)) :- S[s](i, x), i < 3, F[s](t);
                     :- S[t](i, x), i < 3, t < 3.
Z[long v](int i:iter, double x).
Z[s](0, $sum(x)) :- E[s](_, _), x = -0.0.
Z[t](i + 1, $sum(x)) :- Z[s](i, x), i < 1, E[s](t, _).
Missed[t] :- E[_](t, _), !Z[t](1, 0.0).
Extra[v] :- Z[v](1, _), !E[_](v, _).
?- S[v](3, x).
?- Missed[t].
?- Extra[v].
