// The k pairs in a place, at most h hops apart, who share the most interests.
Ask[int q](int k, int h, String place).
Knows[long p]((long friend)).
Likes[long p]((long tag)).
Place[long place](String name).
PartOf[long place](long whole).
Lives[long p](long place).
Studies[long p]((long organisation)).
Works[long p]((long organisation)).
Seat[long organisation](long place).

// Only the places that are asked for get an index of their persons.
Within[place](name) :- Place[place](name), Ask[_](_, _, name);
                    :- Within[whole](name), PartOf[place](whole).
In[p](name) :- Lives[p](place), Within[place](name);
            :- Studies[p](o), Seat[o](place), Within[place](name);
            :- Works[p](o), Seat[o](place), Within[place](name).
Tags[p]($sum(n)) :- Likes[p](_), n = 1; :- In[p](_), n = 0.

// They are ordered by their interests, most first. A turn searches from the next 64 at once, and
// pairs them with those before. So its pairs share no more tags than its first person has.
Order[name]($rank(), -n, p) :- In[p](name), Tags[p](n).
Lane[name](batch, lane, p) :- Order[name](r, _, p), batch = (r - 1) / 64, lane = (r - 1) mod 64.
Turn($rank(), q, batch, most) :- Ask[q](_, _, name), Lane[name](batch, 0, p), Tags[p](most).

Now(int i:iter, int turn, int q, int batch, int hops).
Now(0, 1, q, 0, 0) :- Turn(1, q, _, _).
Now(i + 1, turn, q, batch, hops + 1) :- Now(i, turn, q, batch, hops), !Done(i, _, _, _).
Now(i + 1, turn, q, batch, 0) :- Next(i, turn), Turn(turn, q, batch, _).

Source[p](i, lane) :- Now(i, _, q, batch, _), Ask[q](_, _, name), Lane[name](batch, lane, p).
Spread[v](i + 1, $bitor(bits)) :- Reach[v](i, bits), !Done(i, _, _, _).
Reach[v](i, $bitor(bits)) :- Source[v](i, lane), bits = $bit(lane);
                          :- Spread[v](i, bits);
                          :- Spread[u](i, bits), Knows[u](v).
Reached(i, $sum($popcount(bits))) :- Reach[_](i, bits).
Done(i, turn, q, batch) :- Now(i, turn, q, batch, hops), Ask[q](_, h, _), hops >= h;
    :- Now(i, turn, q, batch, hops), hops > 0, Reached(i, n), Reached(i - 1, n).

Near[v](i, $bitor(bits)) :- Done(i, _, q, batch), Ask[q](_, _, name),
                            earlier = $range(0, batch + 1),
                            Lane[name](earlier, _, v), Reach[v](i, bits).
Fans[tag](i, $bitor($bit(lane))) :- Done(i, _, _, _), Source[p](i, lane), Likes[p](tag).
Common[v](i, lane, $sum(n))
    :- Near[v](i, near), Likes[v](tag), Fans[tag](i, fans), lane = $bits($and(near, fans)), n = 1;
    :- Bar(i - 1, 0), Near[v](i, near), lane = $bits(near), n = 0.

// The bar is what the k-th best pair so far shares. Turns that cannot reach it are left out.
Top[q](i, $rank(k), minus, a, b)
    :- Common[v](i, lane, n), Bar(i - 1, bar), n >= bar, Source[p](i, lane), p != v,
       Now(i, _, q, _, _), Ask[q](k, _, _), minus = -n, a = $least(p, v), b = $greatest(p, v);
    :- Now(i, _, q, _, _), Top[q](i - 1, _, minus, a, b), Ask[q](k, _, _).
Bar(i, $max(n)) :- Now(i, _, _, _, _), n = 0;
                :- Top[q](i, k, minus, _, _), Ask[q](k, _, _), n = -minus.
Next(i, $min(turn)) :- Done(i, last, q, _), turn = last + 1, Turn(turn, q, _, most), Bar(i, bar),
                       most >= bar;
                    :- Done(i, _, q, _), Turn(turn, later, 0, _), later > q.

Best[q]($rank(k), minus, a, b) :- Top[q](_, _, minus, a, b), Ask[q](k, _, _).
Answer[q](place, -minus, a, b) :- Best[q](place, minus, a, b).
?- Answer[q](place, shared, a, b).
