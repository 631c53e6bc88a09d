// Communities of high modularity, in the graph taken as undirected.
// Rows: vertex, the least vertex of its community. Of parallel edges the heaviest counts.
// Method: Blondel, Guillaume, Lambiotte and Lefebvre (2008). In the inner loop, vertices move to the
// neighbouring community that gains most. They take turns in random groups, since two neighbours
// that move at once may miss each other. Each community then becomes a vertex of the next level.
const double resolution = 1.0.
const long seed = 1.
const int turns = 8.
Edge[id s]((id t, double w = 1)).
Vertex[id v] optional.
Link[id a](int level:iter, id b, double w) until Flat.
Home[id a](int level:iter, int i:iter, id c) lasting until Calm.
Member[id v](int level:iter, id c).
Stirred(int level:iter, int i:iter, int when) lasting.

Node[v] :- Vertex[v]; :- Edge[v](_, _); :- Edge[_](v, _).
Near[u](v, $max(w)) :- Edge[u](v, w), u != v; :- Edge[v](u, w), u != v.
All($sum(x)) :- Near[_](_, w), x = $if(w >= 0, w, $fail("a weight is negative")).
Link[a](0, b, $sum(w)) :- Near[a](b, w), w > 0.
Weight[a](l, $sum(w)) :- Link[a](l, _, w).

Home[a](l, 0, $min(a)) :- Weight[a](l, _).
Size[c](l, i, $sum(k)) :- Home[a](l, i, c), Weight[a](l, k).
Awake[a](l, i) :- Home[a](l, i, _), $hash(seed, a, l, i / turns) mod turns == i mod turns.
Pull[a](l, i, c, $sum(w)) :- Awake[a](l, i), Link[a](l, b, w), a != b, Home[b](l, i, c);
                          :- Awake[a](l, i), Home[a](l, i, c), w = 0.0.
Best[a](l, i, $max(gain), c) :- Pull[a](l, i, c, w), Weight[a](l, k), Home[a](l, i, own),
    Size[c](l, i, size), All(m), gain = w / k - resolution * (size - $if(c == own, k + 1e-9 * m, 0)) / m.
Home[a](l, i + 1, c) :- Best[a](l, i, _, c).
Moves(l, i, $sum(k / m)) :- Best[a](l, i, _, c), !Home[a](l, i, c), Weight[a](l, k), All(m).
Stirred(l, 0, 0) :- Weight[_](l, _).
Stirred(l, i + 1, i) :- Moves(l, i, share), share > 0.001, i < 30 * turns.
Calm(l, i) :- Stirred(l, i, when), i >= when + 2 * turns.

Link[c](l + 1, d, w) :- Link[a](l, b, w), Home[a](l, $last, c), Home[b](l, $last, d).
Merged(l) :- Home[a](l, $last, c), Home[b](l, $last, c), a != b.
Flat(l) :- Weight[_](l, _), !Merged(l).
Member[v](l, c) :- l = 0, Home[v](l, $last, c); :- Member[v](l - 1, a), Home[a](l, $last, c).
Least[c]($min(v)) :- Member[v]($last, c).
Community[v]($min(least)) :- Node[v], least = v; :- Member[v]($last, c), Least[c](least).
?- Community[vertex](community).
