Far[long a](long b, double d).
Far(1, 2, 1.0). Far(2, 3, -2.5). Far(3, 1, 1.0).
Far[a](b, $min(d)) :- Far[a](m, d1), Far[m](b, d2), d = d1 + d2.
?- Far[a](b, d).
