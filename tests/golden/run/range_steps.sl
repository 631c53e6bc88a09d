Step(3). Step(-4). Step(20).
Up[s](x) :- Step(s), x = $range(0, 7, s).
Down[s](x) :- Step(s), x = $range(8, 0, s).
Last(x) :- x = $range(9223372036854775800, 9223372036854775807, 5).
Wide(x) :- x = $range(9223372036854775807, -9223372036854775808, -9223372036854775808).
Tested(s) :- Step(s), s = $range(-4, 21, 8).
?- Up[s](x).
?- Down[s](x).
?- Last(x).
?- Wide(x).
?- Tested(s).
