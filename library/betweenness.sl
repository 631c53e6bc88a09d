// Betweenness: over all ordered pairs, the share of their shortest paths that pass through a vertex.
// Rows: vertex, score; not normalised. Each edge has the length 1.
// Paths start at the vertices of Source, or at all if that has no rows. If `samples` is above 0,
// only so many of those are taken, at random.
// Method: Brandes (2001), with one source in each round.
const int samples = 0.
const long seed = 1.
Edge[id s]((id t)).
Vertex[id v] optional.
Source[id v] optional.
Turn(int i:iter, id source).

Node[v] :- Vertex[v]; :- Source[v]; :- Edge[v](_); :- Edge[_](v).
Chosen($rank($if(samples > 0, samples, 2147483647)), $hash(seed, v), v) :- Source[v];
                                                                       :- Node[v], !Source[_].
Turn(1, s) :- Chosen(1, _, s).
Turn(i + 1, s) :- Sum[_](i, _), Chosen(i + 1, _, s).

Depth[v](i, $min(d)) :- Turn(i, v), d = 0; :- Depth[u](i, d1), Edge[u](v), d = d1 + 1.
Next[u](i, v) :- Depth[u](i, d), Edge[u](v), Depth[v](i, d + 1).
Paths[v](i, $sum(n)) :- Turn(i, v), n = 1.0; :- Paths[u](i, n), Next[u](i, v).
// The shortest paths through u, to u itself and to all that lie beyond it.
Through[u](i, $sum(x)) :- Paths[u](i, _), x = 1.0;
                       :- Through[v](i, y), Next[u](i, v), Paths[u](i, n), Paths[v](i, m),
                          x = y * (n / m).
Sum[u](i, $sum(x)) :- Through[u](i, y), Depth[u](i, d), x = $if(d > 0, y - 1, 0.0);
                   :- Turn(i, _), Sum[u](i - 1, x).
Score[v]($sum(x)) :- Node[v], x = 0.0; :- Sum[v]($last, x).
?- Score[vertex](score).
