// The number of sets of k vertices that all share edges, in the graph taken as undirected.
// Rows: the count. k is from 3 to 6.
// Method: each edge points to its end of higher degree, so that a clique is found once, from its
// lowest vertex (Chiba and Nishizeki 1985; Danisch, Balalau and Sozio 2018).
const int k = 4.
Edge[id s]((id t)).
Vertex[id v] optional.

Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
Degree[v]($sum(1)) :- Near[v](_).
Up[u](v) :- Near[u](v), Degree[u](du), Degree[v](dv), du < dv + $if(u < v, 1, 0).
Cliques($sum(n)) :- n = $if($least(k - 3, 6 - k) >= 0, 0, $fail("k must be from 3 to 6")).
Cliques($sum(1)) :- k == 3, Up[a](b), Up[a](c), Up[b](c);
    :- k == 4, Up[a](b), Up[a](c), Up[b](c), Up[a](d), Up[b](d), Up[c](d);
    :- k == 5, Up[a](b), Up[a](c), Up[b](c), Up[a](d), Up[b](d), Up[c](d),
       Up[a](e), Up[b](e), Up[c](e), Up[d](e);
    :- k == 6, Up[a](b), Up[a](c), Up[b](c), Up[a](d), Up[b](d), Up[c](d),
       Up[a](e), Up[b](e), Up[c](e), Up[d](e), Up[a](f), Up[b](f), Up[c](f), Up[d](f), Up[e](f).
?- Cliques(count).
