S(a, b, c) :- (a, b, c) = $split("k=v=w", "=", 2).
?- S(a, b, c).
