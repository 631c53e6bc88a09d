EDGE(int s, int t, double w).
PATH(t, d) :- t = 1, d = 0.0.
PATH(t, d) :- PATH(s, d1), EDGE(s, t, d2), d = d1 + d2.
NEAR(t, d) :- t = 1, d = 0.0; :- NEAR(s, d1), EDGE(s, t, d2), d = d1 + d2, d < 10.
