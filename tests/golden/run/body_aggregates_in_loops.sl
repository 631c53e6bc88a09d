// The answers come from a separate program of loops, in Python.
Node(int v).
Edge(int s, int t, int w).
Node(1). Node(2). Node(3). Node(4). Node(5). Node(6).
Edge(1, 2, 4). Edge(1, 3, 4). Edge(1, 4, -2). Edge(2, 3, 1). Edge(2, 4, 6).
Edge(3, 4, 0). Edge(4, 5, 3). Edge(3, 1, 2). Edge(5, 3, 7).

// This loop counts down.
Down(int v, int i:iter, long x).
Down[v](2, v) :- Node[v].
More[v](i - 1, x + 1) :- Down[v](i, x), i > 0.
Down[v](i - 1, s) :- Down[v](i, x), i > 0, s = $sum(y : Edge[v](u, _), More[u](i - 1, y), y > x).
// A loop in a loop.
Deep(int v, int l:iter, int i:iter, long x).
Deep[v](0, 0, v) :- Node[v].
Deep[v](l, i + 1, a + b) :- Deep[v](l, i, x), i < 2,
    a = $sum(y : Edge[u](v, _), Deep[u](l, i, y), y != x), b = $sum(1 : Edge[v](_, w), w > x).
Deep[v](l + 1, 0, x + n) :- Deep[v](l, $last, x), l < 1, n = $count(u : Deep[u](l, $last, y), y > x).
Live(int v, int i:iter) until Calm.
Live[v](0) :- Node[v].
Gone[v](i) :- Live[v](i), v != 1, $count(u : Edge[v](u, _), Live[u](i)) < 2.
Live[v](i + 1) :- Live[v](i), !Gone[v](i).
Calm(i) :- Live[1](i), $count(v : Gone[v](i)) == 0.
Span(int v, int i:iter, int lo, int hi) lasting.
Span[v](0, v, v) :- Node[v].
Span[v](i + 1, $min(a), $max(b)) :- Span[u](i, a, b), Edge[u](v, _).

?- Down[v]($last, x).
?- Node[v], v < 3, n = $count(u : Edge[v](u, _), Down[u]($last, x), x > 0).
?- Deep[v](1, 2, x).
?- Live[v]($last).
?- Span[v]($last, lo, hi).
