Edge[long s]((long t)).
Near[s]($rank(3), t) :- Edge[s](t); :- Near[s](_, u), Edge[u](t).
Seen[v]($bitor(b)) :- Edge[v](b); :- Seen[u](old), Edge[u](v), b = $not(old).
