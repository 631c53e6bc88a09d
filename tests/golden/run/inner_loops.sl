// Down a tree and up again: the second loop counts down from the first one's last round.
Child(1, 2). Child(1, 3). Child(3, 4). Child(3, 5). Child(5, 6).
At[long v](int i:iter).
Size[long v](int i:iter, long n).
At(1, 0).
At[c](i + 1) :- At[p](i), Child[p](c), !At[c](i).
Size[v](i, $sum(1)) :- At[v](i).
Size[p](i - 1, n) :- Size[c](i, n), Child[p](c).
?- Size[v](_, n).
?- Size[v]($last, n).

// Each outer round halves its number until it is odd, and goes on with three times that plus 1.
Odd(int i:iter, long x) until One.
Half(int i:iter, int j:iter, long x).
Odd(0, 7).
Half(i, 0, 3 * x + 1) :- Odd(i, x).
Half(i, j + 1, $min(x / 2)) :- Half(i, j, x), x mod 2 == 0.
Odd(i + 1, $min(x)) :- Half(i, $last, x).
One(i) :- Odd(i, 1).
?- Odd(i, x).
?- Half(3, j, x).

// An inner loop that counts down, with a lasting table and an end of its own.
Power(int n:iter, int k:iter, long x) lasting until Spent.
Turn(int n:iter).
Turn(2).
Power(n, n, 1) :- Turn(n).
Power(n, k - 1, $sum(x * n)) :- Power(n, k, x).
Spent(n, k) :- Power(n, k, _), k <= 0.
Result(n, $max(x)) :- Power(n, $last, x).
Turn(n + 1) :- Result(n, x), x < 100.
?- Result(n, x).
