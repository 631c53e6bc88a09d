Edge(1, 2, 4.0). Edge(2, 3, -1.5).
Weight[s](t, $if(w >= 0, w, $fail("100%s negative: " + $toStr(w)))) :- Edge[s](t, w).
?- Weight[s](t, w).
