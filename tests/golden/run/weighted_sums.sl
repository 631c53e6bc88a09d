// Sums whose terms are multiplied by each edge's weight, in rounds and in recursion. A row exists
// even where a weight of 0, or a term that is too small, leaves it at 0.
Ring[v]((v + k) mod 40, k) :- v = $range(0, 40), k = $range(1, 4).
Odd(1, 2, -0.5). Odd(1, 3, 0.0). Odd(2, 3, 0.25). Odd(5, 6, -1.0).
Heat[long v](int i:iter, double h).
Heat[v](0, $sum(h)) :- v = $range(0, 40), h = $if(v == 0, 64.0, 0.0).
Heat[v](i + 1, h) :- Heat[u](i, old), i < 5, Ring[u](v, w), h = old * w / 2.
All($sum(h)) :- Heat[_](5, h).
?- All(h).
?- Heat[v](5, h), v <= 6, h > 0.

Signed[long v](int i:iter, double x).
Signed(1, 0, -8.0).
Signed[v](i + 1, $sum(w * x)) :- Signed[u](i, x), Odd[u](v, w).
?- Signed[v](i, x).

Faint[v]((v + 1) mod 40, 1e-90) :- v = $range(0, 40).
Tiny[long v](int i:iter, double x).
Tiny[v](0, $sum(-1e-60)) :- v = $range(0, 40).
Tiny[v](i + 1, x * w) :- Tiny[u](i, x), i < 5, Faint[u](v, w).
Left($count(v)) :- Tiny[v](5, _).
?- Left(n).

Visits[v]($sum(x)) :- v = $range(0, 40), x = 1.0; :- Visits[u](y), Ring[u](v, w), x = y / 8 * w.
Settled($count(v)) :- Visits[v](x), $abs(x - 4) < 1e-6.
?- Settled(n).
