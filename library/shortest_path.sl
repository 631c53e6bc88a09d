// One shortest path from a source to a target.
// Rows: vertex, distance; nearest first, and none if there is no path. Step also has their places.
// Method: sssp, and then a search along the edges that lie on shortest paths. Taking the fewest of
// those keeps the way back out of cycles of length 0.
const id source.
const id target.
Edge[id s]((id t, double w = 1)).
Vertex[id v] optional.
import sssp(Edge, Vertex, source) as From.

Hops[v]($min(h), u) :- v = source, h = 0, u = v;
    :- Hops[u](h1, _), From::Distance[u](d), Edge[u](v, w), From::Distance[v](d + w), h = h1 + 1.
On[v] :- v = target, Hops[v](_, _);
      :- On[next], Hops[next](_, v);
      :- !From::Node[target], v = $fail("the target " + $toStr(target) + " is not a vertex").
Step[v](place, d) :- On[v], Hops[v](place, _), From::Distance[v](d).
?- Step[vertex](_, distance) orderby distance.
