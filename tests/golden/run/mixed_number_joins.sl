Whole(int x). Real(double x). Wide(long x). Single[int k](float w).
Whole(1). Whole(2). Real(2.0). Real(2.5). Wide(2). Wide(4294967297).
Single(1, 0.1). Single(2, 0.25).
Both(x) :- Real(x), Whole(x).
Narrow(x) :- Wide(x), Whole(x).
Missing(x) :- Whole(x), !Real(x).
Tenth(k) :- Single(k, 0.1); :- Single(k, w), w == 0.1.
?- Both(x).
?- Narrow(x).
?- Missing(x).
?- Tenth(k).
