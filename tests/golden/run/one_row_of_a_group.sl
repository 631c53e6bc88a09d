// A row is looked up by its key and one more column: present, absent, and with a given value.
Cost[long v](int kind, long total).
Cost[v](kind, $sum(x)) :- v = $range(1, 3), k = $range(-2, 3), kind = (int)(k * v), x = v + k.
Asked(1, -2). Asked(1, 3). Asked(2, -4). Asked(2, -1). Asked(2, 4). Asked(2, 4294967300). Asked(3, 0).
Found(v, k, x) :- Asked(v, k), Cost[v](k, x).
Missing(v, k) :- Asked(v, k), !Cost[v](k, _).
NotZero(v, k) :- Asked(v, k), !Cost[v](k, 0).
?- Found(v, k, x).
?- Missing(v, k).
?- NotZero(v, k).
