const int n = 8192.
Up(c, p) :- c = $range(2, 2 * n), p = c / 2.
Pair(x, y) :- x = n, y = 2 * n - 1; :- Pair(a, b), Up(a, x), Up(b, y).
?- Pair(1, 1).
