include "own_code.c".
meet long gcd.
function String initial(String name, int number).
Common[int v](long d).
Link(1, 2). Link(2, 3). Link(3, 2). Link(4, 3).
Common(1, 12). Common(4, 18). Common(5, 7).
Common[t]($gcd(d)) :- Common[s](d), Link[s](t).
Tag[v](t) :- Common[v](6), t = $initial("vertex", v).
?- Common[v](d).
?- Tag[v](t).
