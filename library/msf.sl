// A minimum spanning forest: the lightest edges that connect all that the graph does.
// Rows: the lesser end, the greater end, weight. The graph is taken as undirected.
// Method: Boruvka (1926). In each round, each tree takes its lightest edge to another. Of equal
// weights the edge with the least ends wins, so no cycle can form.
Edge[id s]((id t, double w = 1)).
Vertex[id v] optional.
Tree[id v](int i:iter, id c).

Near[u](v, w) :- Edge[u](v, w), u != v; :- Edge[v](u, w), u != v.
Tree[v](0, $min(v)) :- Near[v](_, _).
Exit[u](i, $min(w), v, d) :- Tree[u](i, c), Near[u](v, w), Tree[v](i, d), c != d.
Best[c](i, $min(w), $least(u, v), $greatest(u, v), d) :- Exit[u](i, w, v, d), Tree[u](i, c).
Link[c](i, d) :- Best[c](i, _, _, _, d).
Root[c](i, $min(r)) :- Best[c](i, _, _, _, _), r = c;
                    :- Root[d](i, r), Link[d](i, c);
                    :- Root[d](i, r), Link[c](i, d).
Tree[v](i + 1, r) :- Exit[v](i, _, _, _), Tree[v](i, c), Root[c](i, r).
Forest[a](b, w) :- Best[_](_, w, a, b, _).
?- Forest[a](b, weight).
