Edge(int s, int[] targets).
Owner(int s, BigDecimal money).
Rank(int v, double r) groupby(1) predefined.
clear Rank.
drop Edge.
Root(y) :- Rank(_, r), y = $Math.sqrt(r).
