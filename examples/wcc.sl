// Weakly connected components: each vertex takes the least id in its component.
Edge[long s]((long t)).
Component[long v](long c).

Component[v]($min(c)) :- Edge[v](_), c = v;
                      :- Component[u](c), Edge[u](v);  // along an edge
                      :- Component[u](c), Edge[v](u);  // and against it
                      :- Edge[_](v), c = v.
?- Component[v](c).
