// examples/wcc.sl with strings for ids.
Edge[String s]((String t)).

Component[v]($min(c)) :- Edge[v](_), c = v; :- Edge[_](v), c = v;
                      :- Component[u](c), Edge[u](v); :- Component[u](c), Edge[v](u).
?- Component[v](c).
