// The k most central persons among the members of the forums that have a tag.
Ask[int q](int k, String name).
Knows[long p]((long friend)).
Tag[long tag](String name).
About[long forum]((long tag)).
Member[long forum]((long p)).

// Each tag that is asked for has a graph g. A vertex is a person as a member of one graph.
Most[name]($max(k)) :- Ask[_](k, name).
Graph($rank(), name, k) :- Most[name](k).
Wanted[tag](g) :- Tag[tag](name), Graph(g, name, _).
In[g](p) :- About[forum](tag), Wanted[tag](g), Member[forum](p).
Number($rank(), g, p) :- In[g](p).
Vertex[p](g, v) :- Number(v, g, p).
Who[v]($min(g), p) :- Number(v, g, p).
Link[int v]((int w)) multiset. // no link is derived twice, so none need be looked for
Link[v](w) :- Vertex[p](g, v), Knows[p](friend), Vertex[friend](g, w).
Members[g]($sum(1)) :- In[g](_).

Root[v]($min(root)) :- Who[v](_, _), root = v; :- Root[u](root), Link[u](v).
Size[root]($sum(1)) :- Root[_](root).
Others[v]($max(n - 1)) :- Root[v](root), Size[root](n).

// Counting walks gives at most how many are within d hops, and so the least sum of distances.
Within[int v](int d:iter, double n).
Within[v](1, $sum(1.0)) :- Link[v](_).
Within[v](d + 1, $sum(n)) :- Within[u](d, n), d < 4, Link[u](v).
Least[v]($sum(s)) :- Others[v](s); :- Within[v](_, n), Others[v](all), n < all, s = all - (long) n.

// The most hopeful persons go first, 64 at a time in each graph.
Order[g]($rank(), -hope, v) :- Least[v](s), Others[v](all), Who[v](g, _), Members[g](n),
                               hope = (double) all * all / $greatest((n - 1) * s, 1).
Lane[g](batch, lane, v, -minus) :- Order[g](r, minus, v), batch = (r - 1) / 64,
                                   lane = (r - 1) mod 64.
Begin[int g](int i:iter, int batch, int lane, int v).
Begin[g](0, 0, lane, v) :- Lane[g](0, lane, v, _).
Begin[g](i + 1, batch, lane, v) :- Batch[g](i, last), !Live[g](i, _), batch = last + 1,
                                   Lane[g](batch, lane, v, hope), Bar[g](i, bar), hope >= bar.
Batch[g](i, batch) :- Begin[g](i, batch, _, _).
Batch[g](i + 1, batch) :- Batch[g](i, batch), Live[g](i, _).

// Friendship is mutual, so a step can only lead back to the last two fronts.
Front[v](i, $bitor($bit(lane))) :- Begin[_](i, _, lane, v).
Step[v](i + 1, $bitor(bits)) :- Front[u](i, bits), Link[u](v).
New[v](i, $bitand(bits)) :- Step[v](i, bits);
                         :- Front[v](i - 1, old), Step[v](i, _), bits = $not(old);
                         :- Front[v](i - 2, old), Step[v](i, _), bits = $not(old).
Found[search](i, $sum(1)) :- New[v](i, bits), Who[v](g, _), lane = $bits(bits),
                             search = 64 * g + lane.

// Whoever is left after a step adds 1 to the sum. The cut-off ends a search that falls below the
// bar, the k-th best centrality so far.
Search[search](i, p, all, left, s)
    :- Begin[g](i, _, lane, v), Others[v](all), Who[v](_, p), search = 64 * g + lane, left = all,
       s = all;
    :- Found[search](i, n), Search[search](i - 1, p, all, before, sum), left = before - n,
       s = sum + left.
Hope[g](i, lane, p, left, hope) :- Search[search](i, p, all, left, s), g = search / 64,
                                   lane = search mod 64,
                                   Members[g](n),
                                   hope = (double) all * all / $greatest((n - 1) * s, 1).
Top[g](i, $rank(k), minus, p) :- Hope[g](i, _, p, 0, hope), Graph(g, _, k), minus = -hope;
                              :- Top[g](i - 1, _, minus, p), Batch[g](i, _), Graph(g, _, k).
Bar[g](i, $max(bar)) :- Batch[g](i, _), bar = 0.0;
                     :- Top[g](i, k, minus, _), Graph(g, _, k), bar = -minus.
Live[g](i, $bitor($bit(lane))) :- Hope[g](i, lane, _, left, hope), left > 0, Bar[g](i, bar),
                                  hope >= bar.
Front[v](i, $bitor(bits)) :- New[v](i, new), new != 0, Who[v](g, _), Live[g](i, live),
                             bits = $and(new, live), bits != 0.

Best[q]($rank(k), minus, p) :- Top[g](_, _, minus, p), Graph(g, name, _), Ask[q](k, name).
Answer[q](place, -minus, p) :- Best[q](place, minus, p).
?- Answer[q](place, centrality, p).
