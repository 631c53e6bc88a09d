// options: -i Fed=tests/golden/run/roads.txt -i Mean=tests/golden/run/roads.txt -i Kinds=tests/golden/run/roads.txt
Score[String who](String test, int points).
Score("al", "a", 6). Score("al", "b", 6). Score("al", "c", 3). Score("bo", "a", 5).
Fed[long s](long t aggregate MAX, long w).
Mean[long s](double t aggregate AVG).
Kinds[long s](long t aggregate COUNT).
Total[w]($sum(p)) :- Score[w](_, p).
Distinct[w]($count(p)) :- Score[w](_, p).
Average[w]($avg(p)) :- Score[w](_, p).
Best[w]($max(p), t) :- Score[w](t, p).
First($min(w)) :- Score[w](_, _).
Bits[w]($bitand(p)) :- Score[w](_, p).
Nobody($count(w)) :- Score[w](_, 99).
Nobody(0).
Empty($inc(1)) :- Score[_](_, 99).
Fed(1, 3, 0).
?- Total[w](x).
?- Distinct[w](x).
?- Average[w](x).
?- Best[w](x, t).
?- First(x).
?- Bits[w](x).
?- Nobody(x).
?- Empty(x).
?- Fed[1](t, w).
?- Mean[1](t).
?- Kinds[1](n).
