// A vertex skips the edges that cannot beat its best so far, but not those that tie with it.
Edge(1, 5, 3.0). Edge(1, 4, 3.0). Edge(1, 3, 1.0). Edge(1, 6, 9.0). Edge(2, 3, 2.0). Edge(7, 6, 4.0).
Open(4). Open(5). Open(6).
Lightest[u]($min(w), v) :- Edge[u](v, w), Open[v].
Heaviest[u]($max(w), v) :- Edge[u](v, w), !Open[v].
?- Lightest[u](w, v).
?- Heaviest[u](w, v).

// Only a table that is not symmetric has edges without a reverse.
OneWay[u](v) :- Edge[u](v, _), !Edge[v](u, _), u > 1.
?- OneWay[u](v).
