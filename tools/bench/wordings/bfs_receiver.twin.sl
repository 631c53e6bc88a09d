const long source = 1.
Edge[long s]((long t)).
Offer[t]($min(d)) :- Level[s](d1), Edge[s](t), d = d1 + 1.
Level[t]($min(d)) :- t = source, d = 0; :- Offer[t](d), t mod 97 != 5.
?- Level[t](d).
