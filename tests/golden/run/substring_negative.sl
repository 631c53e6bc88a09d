S("abc").
T(t) :- S(s), t = $substring(s, 0, $indexOf(s, "x")).
?- T(t).
