// Only the tables whose names start with Endless never end.
Open(1). Open(2).
Endless1(0). Endless1(m) :- Endless1(n), m = n + 1, m > 0.
Endless2(0). Endless2(n - 1) :- Endless2(n), 9 > n.
Endless3(0). Endless3(m) :- Endless3(n), m = n + 2, m > n, n mod 2 == 0.
Endless4(1). Endless4(2 * n) :- Endless4(n), Open(k), n >= k.
Joined(0). Joined(x + 1) :- Joined(x), Open(x + 1).
Falling(9). Falling(m) :- Falling(n), m = n - 1, m > 0.
Turned(0). Turned(n + 1) :- Turned(n), 9 - n > 0.
Squared(0). Squared(n + 1) :- Squared(n), n * n < 99.
Beside(0, 1). Beside(n + 1, 2 * a) :- Beside(n, a), n < 9.
Even(0). Even(n) :- Odd(n), n < 9. Odd(n + 1) :- Even(n).
Wrapped(0). Wrapped((n + 1) mod 9) :- Wrapped(n).
Flipped(0). Flipped(1 - n) :- Flipped(n).
