const id from.
Edge[id s]((id t)).
Back[t](s) :- Edge[s](t).
import "reach.sl"(Edge, from) as Out.
import "reach.sl"(Edge = Back, from) as In.
Near[v] :- Out::Near[v](_); :- In::Near[v](_).
