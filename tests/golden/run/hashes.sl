// The answers come from a separate implementation of SplitMix64's mixing, in Python.
N(int n). N(0). N(-1). N(2).
Word(""). Word("longer than eight").
OfNumber[n](h, r) :- N(n), h = $hash(n), h == $hash((long) n), h == $hash((double) n), r = $random(7, n).
OfWord[w]($hash(w), $hash(w, 0.5)) :- Word(w).
Die[face]($sum(1)) :- i = $range(0, 6000), face = $hash(i) mod 3.
?- OfNumber[n](h, r).
?- OfWord[w](a, b).
?- Die[face](n).
