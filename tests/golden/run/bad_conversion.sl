N(x) :- s = $splitIter("1 2 three", " "), x = $toInt(s).
?- N(x).
