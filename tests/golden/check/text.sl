S("a").
B($extract(s, "(a)", 2)) :- S(s).
D($substring(s, "1")) :- S(s).
E($upper(1)).
