// A total that can fall again is no threshold.
Gives(1, 2, 5). Gives(2, 3, -1).
Got[v]($sum(n)) :- Rich[u], Gives[u](v, n).
Rich[v] :- v = 1; :- Got[v](n), n >= 5.
?- Rich[v].
