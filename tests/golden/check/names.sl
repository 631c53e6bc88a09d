const long source = 1.
const long a = b. const long b = a.
Edge[long s]((long t, double weight)).
Edge[long s]((long t)).
Path[t](d) :- Egde[source](t, d).
Hop[t] :- Edge[$sorce](t, _).
Root[t](r) :- Edge[_](t, w), r = $sqr(w).
Wide[t] :- Edge[t](_).
Read[t] :- Input[t].
Low(x) :- Edge[_](t, w), x = $min(t, w).
?- Edge[s](target, _) orderby traget.
