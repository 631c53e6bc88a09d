// Communities of high modularity, in the graph taken as undirected.
// Rows: vertex, the least vertex of its community. Of parallel edges the heaviest counts.
// Method: Blondel, Guillaume, Lambiotte and Lefebvre (2008). In the inner loop, vertices move to
// the neighbouring community that gains most. They take turns in random groups, since neighbours
// that move at once may miss each other. Each community then becomes a vertex of the next level.
// When a level merges nothing, the next pass starts again from single vertices, in the communities
// that they have by then.
const double resolution = 1.0.
const int passes = 2.
const int turns = 4.
const long seed = 1.
Edge[id s]((id t, double w = 1)).
Vertex[id v] optional.
Link[id a](int level:iter, id b, double w) until Done.
Home[id a](int level:iter, int i:iter, id c) lasting until Calm.
Stirred(int level:iter, int i:iter, int when) lasting.

Node[v] :- Vertex[v]; :- Edge[v](_, _); :- Edge[_](v, _).
Near[u](v, $max(w)) :- Edge[u](v, w), u != v; :- Edge[v](u, w), u != v.
All($sum(x)) :- Near[_](_, w), x = $if(w >= 0, w, $fail("a weight is negative")).
Pass(0, 1). Pass(l + 1, $max(p)) :- Pass(l, p); :- Pass(l, q), !Merged(l), p = q + 1.
Link[a](l, b, $sum(w)) :- Pass(l, _), !Merged(l - 1), Near[a](b, w), w > 0;
    :- Merged(j), l = j + 1, Link[u](j, v, w), Home[u](j, $last, a), Home[v](j, $last, b).
Weight[a](l, $sum(w)) :- Link[a](l, _, w).

Home[a](l, 0, $min(c)) :- Weight[a](l, _), Merged(l - 1), c = a;
    :- Weight[a](l, _), l = 0, c = a; :- Member[a](j, c), !Merged(j), l = j + 1.
Size[c](l, i, $sum(k)) :- Home[a](l, i, c), Weight[a](l, k).
Awake[a](l, i) :- Home[a](l, i, _), $hash(seed, a, l, i / turns) mod turns == i mod turns.
Pull[a](l, i, c, $sum(w)) :- Awake[a](l, i), Link[a](l, b, w), a != b, Home[b](l, i, c);
                          :- Awake[a](l, i), Home[a](l, i, c), w = 0.0.
// Staying is worth a little more than it is, so that a tie moves nobody.
Best[a](l, i, $max(gain), c) :- Pull[a](l, i, c, w), Weight[a](l, k), Home[a](l, i, own), All(m),
    Size[c](l, i, size), gain = w / k - resolution * size / m
                                + $if(c == own, resolution * k / m + 1e-9, 0.0).
Home[a](l, i + 1, c) :- Best[a](l, i, _, c).
Moved(l, i, $sum(k / m)) :- Best[a](l, i, _, c), !Home[a](l, i, c), Weight[a](l, k), All(m).
Stirred(l, i, $max(i)) :- Pass(l, _), i = 0; :- Moved(l, i, share), share > 0.001, i < 30 * turns.
Calm(l, i) :- Stirred(l, i, when), i >= when + 2 * turns.

Merged(l) :- Home[a](l, $last, c), Home[b](l, $last, c), a != b.
Done(l) :- Pass(l, p), p >= passes, !Merged(l).
Member[v](l, $min(c)) :- Home[v](l, $last, c), !Merged(l - 1);
                      :- Member[v](l - 1, a), Merged(l - 1), Home[a](l, $last, c).
Least[c]($min(v)) :- Member[v]($last, c).
Community[v]($min(least)) :- Node[v], least = v; :- Member[v]($last, c), Least[c](least).
?- Community[vertex](community).
