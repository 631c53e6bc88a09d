// options: -i EDGE=tests/golden/run/roads.txt
EDGE(int s:0..9999, (int t, double dist)) sortby t.
PATH(int t:0..9999, double dist).
PATH(t, $MIN(d)) :- t = 1, d = 0.0;
                 :- PATH(s, d1), EDGE(s, t, d2), d = d1 + d2.
?- PATH(t, d).
