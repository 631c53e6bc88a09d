Edge[long s]((long t, double w)).
Path[t]($min(d)) :- Path[s](d1), Edge[s](t, w), d = d1 + w
Next[t](d :- Edge[t](d, _).
Odd[x] :- Edge[x](_, _), x % 2 == 1.
Name[x]("unclosed) :- Edge[x](_, _).
Huge(99999999999999999999).
const source = 1.
?- Path[t](d) order t.
/* never closed
