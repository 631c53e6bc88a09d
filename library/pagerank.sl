// PageRank: the share of its time that a random surfer spends at each vertex.
// Rows: vertex, score. The scores add up to 1.
// The surfer follows an edge with a chance in proportion to its weight. With the chance
// 1 - damping, and at a dead end, it jumps: to any vertex, or to one of Source if that has rows.
// Method: Page, Brin, Motwani and Winograd (1999), solved as linear equations: the scores are in
// proportion to the visits that follow from one jump. --tolerance sets how exactly.
const double damping = 0.85.
Edge[id s]((id t, double w = 1)).
Vertex[id v] optional.
Source[id v](double w = 1) optional.

Node[v] :- Vertex[v]; :- Source[v](_); :- Edge[v](_, _); :- Edge[_](v, _).
Out[v]($sum(x)) :- Edge[v](_, w), x = $if(w >= 0, w, $fail("a weight is negative")).
Jump[v]($sum(w)) :- Source[v](w); :- Node[v], !Source[_](_), w = 1.0;
    :- Node[v], w = $if($least(damping, 1 - damping) >= 0, 0.0, $fail("damping is from 0 to 1")).
Visits[v]($sum(x)) :- Jump[v](x);
    :- Visits[u](y), Out[u](all), all > 0, Edge[u](v, w), x = damping * y * w / all.
All($sum(x)) :- Visits[_](x).
Rank[v]($max(r)) :- Visits[v](x), All(all), r = x / all.
?- Rank[vertex](score).
