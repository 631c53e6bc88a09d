// options: -i EDGE=tests/golden/run/roads.txt
EDGE[int s:0..9999] ((int t, double dist)).
PATH[int t:0..9999] (double dist).
PATH[t]($MIN(d)) : - t = 1, d = 0.0;
                 : - PATH[s](d_1), EDGE[s](t, d_2), d = d_1 + d_2.
?- PATH[t](d).
