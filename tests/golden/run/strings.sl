// options: -i Typed=tests/golden/run/people.tsv -D greeting=Hi
const String greeting = "Hello".
Typed[String name](int year, String likes).
Born[n](y) :- line = $read("tests/golden/run/people.tsv"), (n, year) = $split(line, "\t"),
              y = $toInt(year).
Likes[x](n) :- Typed[n](_, all), x = $splitIter(all, ","), $len(x) > 0.
Said(s) :- Born[n](y), n < "B", s = greeting + ", " + n + " " + $toStr(y + 0.5) + " \"\\".
Parsed($toLong("-12"), $toDouble("1e3"), $toFloat("0.1"), $toInt(2.7), $greatest("a", "b")).
Square[i](i * i) :- i = $range(2, 5).
?- Born[n](y).
?- Likes[x](n).
?- Said(s).
?- Parsed(a, b, c, d, e).
?- Square[i](s).
