// A company controls those of which it holds more than half, itself or through those it controls.
Owns("a", "b", 60). Owns("a", "c", 30). Owns("b", "c", 25). Owns("c", "d", 51). Owns("b", "e", 50).
Owns("d", "a", 10).
Share[x](y, $sum(p)) :- Owns[x](y, p); :- Controls[x](z), Owns[z](y, p).
Controls[x](y) :- Share[x](y, p), p > 50.
?- Controls[x](y).
