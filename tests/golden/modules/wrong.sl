Edge[id s]((id t)).
Far[v](d) :- Edge[v](u), Outer[u](d).
