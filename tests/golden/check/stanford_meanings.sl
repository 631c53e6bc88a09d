Low(int a, int b, int c) groupby(1).
Low(1, 2, $min(3)).
A($Math.random()).
B($Str.hash("a")).
C($Graph.load("a")).
D($Math.sqrt).
E(a) :- a = $split("a", 2, ",").
