Step(0).
Up(x) :- Step(s), x = $range(0, 7, s).
?- Up(x).
