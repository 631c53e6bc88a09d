// Strongly connected components, each named by its least vertex. In a round, every vertex that is
// left takes the least id that reaches it; those that can get back to that id form its component.
Edge[long s]((long t)).
Left[long v](int i:iter).

Left[v](0) :- Edge[v](_); :- Edge[_](v).
Colour[v](i, $min(c)) :- Left[v](i), c = v; :- Colour[u](i, c), Edge[u](v), Left[v](i).
Member[v](i, c) :- Colour[v](i, c), c = v; :- Member[u](i, c), Edge[v](u), Colour[v](i, c).
Left[v](i + 1) :- Left[v](i), !Member[v](i, _).
?- Member[v](_, c).
