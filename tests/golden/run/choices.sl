const int limit = $if(2 > 1, 4, $fail("never")).
N(0). N(2). N(5).
Share[n]($if(n == 0, 0, 10 / n), $if(n < limit, n, 0.5)) :- N(n).
Size[n](s) :- N(n), s = $if(n >= 2, $if($toStr(n) == "5", "big", $toStr("small")), "none").

// A $fail that is never reached fits a column of any type, and does not decide it.
Name[n](s) :- N(n), n > 9, s = $fail("too large: " + $toStr(n)); :- N(n), n > 2, s = "five".
Part(int n, float f).
Part(n, f) :- f = $fail("no"), N(n), q = 10 / (n + 1), q > 10; :- n = 1, f = 0.25.

// Under a condition that does not read the recursive value, both kinds of recursion are accepted.
Edge(1, 2, 4). Edge(1, 3, -1). Edge(3, 2, 2). Edge(2, 4, 1).
Dist[t]($min(d)) :- t = 1, d = 0; :- Dist[s](e), Edge[s](t, w), d = $if(w < 0, e, e + w).
Ways[t]($sum(n)) :- t = 1, n = 1; :- Ways[s](m), Edge[s](t, w), n = $if(w > 0, m * w, 0).
Clock(0).
Clock($if(n < 2, n + 1, 0)) :- Clock(n).

?- Share[n](a, b).
?- Size[n](s).
?- Name[n](s).
?- Part(n, f).
?- Dist[t](d).
?- Ways[t](n).
?- Clock(n).
