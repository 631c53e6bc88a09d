Edge(int s, int[] targets).
Owner(int s, BigDecimal money).
Rank(int v, double r) groupby(1) predefined.
clear Rank.
drop Edge.
Wide(int v) groupby(2).
Huge(1e39f).
Half(0.5L).
Mean(int v, Avg a).
