S("aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa!").
M(n) :- S(s), n = $matches(s, "(*LIMIT_MATCH=1000)^(a+)+$").
?- M(n).
