// A recursive set of strings.
Edge[String s]((String t)).
Reach[x](y) :- Edge[x](y), $len(x) < 2; :- Reach[x](z), Edge[z](y).
Size[x]($count(y)) :- Reach[x](y).
?- Size[x](n).
