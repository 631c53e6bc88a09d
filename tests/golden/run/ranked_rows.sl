// A ranking has many rows in each group, whichever of its columns a rule reads.
E[1](2). E[1](3). E[2](5).
Order[g]($rank(), v) :- E[g](v).
All($rank(), v) :- E[_](v).
Groups[g] :- Order[g](_, _).
Any() :- All(_, _).
N($sum(1)) :- Groups[_].
One($sum(1)) :- Any().
Pairs($sum(1)) :- Order[g](r, _), Order[g](_, _), r > 0.
Square($sum(1)) :- All(r, _), All(_, _), r > 0.
?- N(n).
?- One(n).
?- Pairs(n).
?- Square(n).
