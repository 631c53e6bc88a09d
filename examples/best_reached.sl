// The best-ranked account that each account can reach, on top of the library's PageRank.
Edge[id s]((id t)).
import pagerank(Edge).
Best[v]($max(score), who) :- pagerank::Rank[v](score), who = v;
                          :- Best[u](score, who), Edge[v](u).
?- Best[v](_, who).
