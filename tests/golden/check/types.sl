const int half = 0.5.
Edge[long s]((long t, double w)).
Small[int v](float w).
Small[s](w) :- Edge[s](_, w).
Name[s]("v" + s) :- Edge[s](_, _).
Same[s] :- Edge[s](t, _), t == "1".
Mixed(1). Mixed("one").
Mask[s]($bitor(w)) :- Edge[s](_, w).
Gap[s] :- Edge[s](_, w), !Edge[w](_, _).
