const int n = 100000.
Even(y) :- k = $range(0, 5000), y = 2 * k.
Third(y) :- k = $range(0, 5000), y = 3 * k.
Both() :- Even(y), Third(y).
Step(0).
Step(x + 1) :- Step(x), x < n, Both().
?- Step(n).
