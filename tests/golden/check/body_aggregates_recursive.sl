Node(1). Edge(1, 2, 3).
Few[v] :- Node[v], $count(u : Few[u], Edge[u](v, _)) < 2.
Mean[v]($min(d), $avg(d)) :- Node[v], d = 1.0; :- Mean[u](_, d), Edge[u](v, _).
Same[v](w, m) :- Edge[v](_, w), m = $max(w : Edge[v](_, w)).
Lone[v](n) :- Node[v], n = $sum(w : Edge[v](typo, w)).
