// options: -i EDGE=tests/golden/run/roads.txt -o PATH=-
EDGE(int src, int sink, int len)
declare PATH(int target, int dist aggregate MIN)

PATH(1, 0).
PATH(t, d): - PATH(s, d_1), EDGE(s, t, d_2), d = d_1 + d_2.
