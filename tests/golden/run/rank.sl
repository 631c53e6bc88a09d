Score("al", "art", 6.5). Score("al", "law", 6.5). Score("al", "maths", 3.0). Score("al", "zoo", 9.0).
Score("bo", "art", 5.0). Score("cy", "art", 1.0).
Wants("al", 3). Wants("al", 1). Wants("bo", 2). Wants("cy", 0).
Best[w]($rank(k), -p, test) :- Score[w](test, p), Wants[w](k).
Tests($rank(), test) :- Score[_](test, _).
Second[test](w) :- Tests(2, test), Best[w](_, _, test).
Count($sum(place)) :- Best[_](place, _, _).

// The two smallest of each round go on, tripled modulo 7.
Kept(int i:iter, int place, int x).
Kept(0, $rank(2), x) :- x = $range(2, 6), _ = $range(0, 2).
Kept(i + 1, $rank(2), 3 * x mod 7) :- Kept(i, _, x), i < 2.
?- Best[w](place, p, test).
?- Tests(place, test).
?- Second[test](w).
?- Count(n).
?- Kept(i, place, x).
