// Random walks along the edges: `walks` from each vertex, of up to `steps` edges each.
// Rows: walk from 1, step from 0, vertex. A walk ends early at a vertex without edges.
// If Source has rows, walks start only at those. The same seed gives the same walks.
// Method: each step takes one of the vertex's edges with equal chances, as in DeepWalk (Perozzi,
// Al-Rfou and Skiena 2014).
const int walks = 1.
const int steps = 10.
const long seed = 1.
Edge[id s]((id t)).
Vertex[id v] optional.
Source[id v] optional.

Node[v] :- Vertex[v]; :- Edge[v](_); :- Edge[_](v).
Start($rank(), v, n) :- Source[v], n = $range(0, walks); :- Node[v], !Source[_], n = $range(0, walks).
Degree[v]($sum(1)) :- Edge[v](_).
Choice[u]($rank(), v) :- Edge[u](v).
At[v](walk, step) :- Start(walk, v, _), step = 0;
    :- At[u](walk, last), last < steps, step = last + 1, Degree[u](d),
       Choice[u](1 + $hash(seed, walk, step) mod d, v).
Walk[walk](step, v) :- At[v](walk, step).
?- Walk[walk](step, vertex).
