// PageRank: the share of its time that a random surfer spends at each vertex.
// Rows: vertex, score. The scores add up to 1.
// The surfer follows an edge with a chance in proportion to its weight. With the chance
// 1 - damping, and at a dead end, it jumps: to any vertex, or to one of Source if that has rows.
// Method: Page, Brin, Motwani and Winograd (1999), by power iteration. It ends when a round changes
// the scores by less than `tolerance` in all.
const double damping = 0.85.
const double tolerance = 1e-10.
Edge[id s]((id t, double w = 1)).
Vertex[id v] optional.
Source[id v](double w = 1) optional.
Score[id v](int i:iter, double r) until Settled.

Node[v] :- Vertex[v]; :- Source[v](_); :- Edge[v](_, _); :- Edge[_](v, _).
Out[v]($sum(x)) :- Node[v], x = 0.0;
                :- Edge[v](_, w), x = $if(w >= 0, w, $fail("a weight is negative")).
Jump[v]($sum(w)) :- Source[v](w); :- Node[v], w = 0.0; :- Node[v], !Source[_](_), w = 1.0.
Jumps($sum(w)) :- Jump[_](w).

Score[v](0, $sum(r)) :- Jump[v](w), Jumps(all), r = w / all.
Follows(i, $sum(r)) :- Score[u](i, old), Out[u](all), r = $if(all > 0, damping * old, 0.0).
Score[v](i + 1, r) :- Follows(i, share), Jump[v](w), Jumps(all), r = (1 - share) * w / all;
    :- Score[u](i, old), Out[u](all), all > 0, Edge[u](v, w), r = damping * old / all * w.
Change(i, $sum($abs(r))) :- Score[v](i, new), Score[v](i - 1, old), r = new - old.
Settled(i) :- Change(i, c), c < tolerance.
Rank[v]($max(r)) :- Score[v]($last, r).
?- Rank[vertex](score).
