// Root, Size and Grown follow the loop of Limit and join it. Late reads a total of all rounds, and so cannot.
Edge(1, 2, 1). Edge(2, 3, 2). Edge(3, 4, 3).
Limit(int i:iter).
Root[int v](int i:iter, int root).
Size(int i:iter, long n).
Grown(int i:iter, long n).
Late(int i:iter, long n).
Limit(1).
Limit(i + 1) :- Limit(i), i < 3.
Root[v](i, $min(root)) :- Limit(i), v = $range(1, 5), root = v;
                       :- Root[u](i, root), Edge[u](v, w), w <= i.
Size(i, $sum(1)) :- Root[_](i, 1).
Grown(i, n + before) :- Size(i, n), Size(i - 1, before).
Total($sum(n)) :- Size(_, n).
Late(i, all - n) :- Size(i, n), Total(all).
?- Grown(i, n).
?- Late(i, n).
