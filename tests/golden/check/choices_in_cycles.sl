Edge(1, 2, 3).
Worse[t]($min(d)) :- t = 1, d = 0; :- Worse[s](e), Edge[s](t, w), d = $if(w > 0, 9 - e, 0).
Doubt[t]($min(d)) :- t = 1, d = 0; :- Doubt[s](e), Edge[s](t, w), d = $if(e > 5, 0, e + w).
Tests[t]($sum(n)) :- t = 1, n = 1; :- Tests[s](m), Edge[s](t, _), n = $if(m > 0, m, 0).
Adds[t]($sum(n)) :- t = 1, n = 1; :- Adds[s](m), Edge[s](t, w), n = $if(w > 0, m, 1).
Rises(1).
Rises($if(n > 0, n + 1, 0)) :- Rises(n).
Wanders(1).
Wanders($hash(n)) :- Wanders(n).
