// `until` ends a loop that has rows left, and $last is each table's own last round.
Fib(int i:iter, long x) until Big.
Fib(0, 1). Fib(1, 1).
Fib(i + 1, $sum(x)) :- Fib(i, x), i > 0; :- Fib(i - 1, x), Fib(i, _).
Big(i) :- Fib(i, x), x > 50.
Small(int i:iter, long x).
Small(i, x) :- Fib(i, x), x < 10.
?- Fib($last, x).
?- Small($last, x).

// A lasting table ends at a round that changes nothing, but waits for the facts of later rounds.
Next(1, 2). Next(2, 3). Next(3, 4).
Level[long v](int i:iter, long x) lasting.
Level(1, 0, 5). Level(4, 0, 1). Level(2, 40, 7).
Level[v](i + 1, $max(x)) :- Level[u](i, x), Next[u](v); :- Level[v](i, x), Next[_](v).
?- Level[v]($last, x).
?- Next[v](_), !Level[v]($last, 7).

// New rows replace all of their key's.
Holds[String who](int i:iter, String thing) lasting until Over.
Holds("ada", 0, "cup"). Holds("ada", 0, "pen"). Holds("bo", 0, "hat").
Holds["ada"](i + 1, t) :- Holds["bo"](i, t), i == 2.
Over(i) :- Holds[_](i, _), i >= 4.
?- Holds[who](2, thing).
?- Holds[who]($last, thing).
