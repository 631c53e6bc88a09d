// One shortest path from a source to a target.
// Rows: vertex, distance; nearest first, and none if there is no path. Step also has their places.
// Method: as in sssp, where each vertex also keeps the one that it was reached from. Of equally short
// paths it takes one with the fewest edges, which keeps the way back out of cycles of length 0.
const id source.
const id target.
Edge[id s]((id t, double w = 1)).
Vertex[id v] optional.

Node[v] :- Vertex[v]; :- Edge[v](_, _); :- Edge[_](v, _).
Start[v] :- v = source, Node[v];
         :- !Node[source], v = $fail("the source " + $toStr(source) + " is not a vertex").
Way[v]($min(d), edges, u) :- Start[v], d = 0.0, edges = 0, u = v;
                          :- Way[u](d1, n, _), Edge[u](v, w), d = d1 + w, edges = n + 1.
On[v] :- v = target, Way[v](_, _, _);
      :- On[next], Way[next](_, _, v);
      :- !Node[target], v = $fail("the target " + $toStr(target) + " is not a vertex").
Step[v](place, d) :- On[v], Way[v](d, place, _).
?- Step[vertex](_, distance) orderby distance.
