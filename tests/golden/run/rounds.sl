// options: -o Late=-
Fib(int i:iter, long f).
Late[int k](int i:iter, int x).
Even(int i:iter).
Fib(0, 0). Fib(1, 1).
Fib(i + 2, a + b) :- Fib(i, a), Fib(i + 1, b), i < 89.
Late(1, -2, 1). Late(2, 1000, 10).
Late[k](j, $sum(y)) :- Late[k](i, x), j = i + 1, y = 2 * x, x < 4 * k * k * k - 12 * (k - 1).
Even(i + 1) :- i = $range(0, 5), !Even(i).
?- Fib(90, f).
?- Even(i).
