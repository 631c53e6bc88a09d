Edge[long s]((long t)).
Lost[v]($sum(1)) :- Gone[u], Edge[u](v).
Gone[v] :- v = 1; :- Lost[v](n), n < 3.
Hits[v]($count(u)) :- Hit[u], Edge[u](v).
Hit[v] :- v = 1; :- Hits[v](2).
?- Gone[v].
?- Hit[v].
