// options: -D Far::hops=3
// One module three times, on numbers and on names, beside tables and constants of the same names.
const int hops = 2.
Edge(1, 2). Edge(2, 3). Edge(3, 4). Edge(4, 5).
Road("a", "b", 0.5, "wide"). Road("b", "c", 0.5, "narrow"). Road("c", "d", 0.5, "wide").
Shut("c").
Near(99).
import "../modules/reach.sl"(Edge, from = 1, hops).
import "../modules/reach.sl"(Edge, from = 2) as Far.
import "../modules/reach.sl"(Edge = Road, Closed = Shut, from = "a", hops = hops + 5) as Towns.
import "../modules/both_ways.sl"(Edge, from = 3) as Around.
import triangles(Edge = Road).
?- reach::Near[v](d).
?- Far::Near[v](d), d == Far::hops.
?- Towns::Near[v](d).
?- Around::Near[v], !Around::In::Near[v](_).
?- Near(x).
?- triangles::Triangles(n).
