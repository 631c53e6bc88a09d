One(1).
Ints(7 / 2, -7 / 2, 7 mod 3, -7 mod 3, 2 + 3 * 4, (2 + 3) * 4, 10 - 3 - 2, -(-5)).
Reals(7 / 2.0, (double) 7 / 2, 0.1 + 0.2, 1e21, 1.0 / 0, 5.5 mod 2, 1.0 - (2.0 - 3.0), -0.0).
Casts((int) 2.9, (long) -2.9, (float) 0.1, (double) (float) 0.1, (long) 2147483647 + 1).
Ends(-9223372036854775808, 9223372036854775807).
Calls($abs(-3), $sqrt(16), $log(1), $exp(0), $pow(2, 10), $floor(-1.5), $ceil(1.2), $floor(3),
      $least(3, 1, 2), $greatest(1, 2.5)).
?- Ints(a, b, c, d, e, f, g, h).
?- Reals(a, b, c, d, e, f, g, h).
?- Casts(a, b, c, d, e).
?- Ends(a, b).
?- Calls(a, b, c, d, e, f, g, h, i, j).
