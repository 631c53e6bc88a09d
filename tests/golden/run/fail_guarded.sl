// No written rule reaches its $fail, so no rewriting and no order of a body may.
Edge(1, 2, 4). Edge(2, 3, 1). Edge(7, 8, -1). Start(1). None(int v).
None(v) :- Start(v), v > 1.
Dist[t]($min(d)) :- Start(t), d = 0;
                 :- Dist[s](e), Edge[s](t, w), d = e + $if(w < 0, $fail("negative"), w).
Two[a]($sum(n)) :- Start(a), Edge[a](b, _), Edge[b](_, w), n = $if(w < 0, $fail("summed early"), w).
Empty(x) :- x = $fail("hoisted"), Edge[_](_, _), None(_).
Unless(v) :- _x = $fail("before the negation"), Start(v), !Edge[v](2, _).
Kept[s](t) :- Start(s), Edge[s](t, w), $if(w < 0, $fail("selected early"), w) > 0;
           :- Kept[s](m), Edge[m](t, w), $if(w < 0, $fail("selected early"), w) > 0.
?- Dist[t](d).
?- Two[a](n).
?- Empty(x).
?- Unless(v).
?- Kept[1](t).
