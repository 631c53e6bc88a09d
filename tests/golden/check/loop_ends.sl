A(int i:iter, long x) until Outside.
A(0, 1). Outside(3).
A(i + 1, $sum(x)) :- A(i, x).
B[long v](int i:iter, long x) lasting.
B(1, 0, 1).
B[v](i + 1, $min(x)) :- B[v](i, y), i == 5, x = y + 1.
