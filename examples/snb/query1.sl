// Hops between two persons, over friends who have each replied to the other more than x times.
Ask[int q](long a, long b, int x).
Knows[long p]((long friend)).
Creator[long comment](long person).
ReplyOf[long comment](long parent).

// Replies are counted once, for all queries.
Replies[a](b, $sum(1)) :- ReplyOf[c](parent), Creator[c](a), Creator[parent](b).
Talks[a](b, n) :- Replies[a](b, ab), Knows[a](b), Replies[b](a, ba), n = $least(ab, ba).

// Queries with the same x run 64 at a time, each as one bit of a batch.
Order[x]($rank(), q) :- Ask[q](_, _, x).
Lane[batch](x, lane, q) :- Order[x](r, q), batch = r / 64, lane = r mod 64.

// The search goes out from a in even rounds, and from b in odd ones.
Step[long v](int i:iter, int x, int batch, long bits).
Step[v](0, x, batch, $bitor($bit(lane))) :- Lane[batch](x, lane, q), Ask[q](v, _, _).
Step[v](1, x, batch, $bitor($bit(lane))) :- Lane[batch](x, lane, q), Ask[q](_, v, _).
Step[v](i, x, batch, $bitor(bits)) :- Go[u](i, x, batch, bits), x < 0, Knows[u](v);
                                   :- Go[u](i, x, batch, bits), x >= 0, Talks[u](v, n), n > x.

// Friendship is mutual, so a step can only lead back to the side's last two fronts.
Front[v](i, x, batch, $bitand(bits)) :- Step[v](i, x, batch, bits);
    :- Front[v](i - 2, x, batch, old), Step[v](i, x, batch, _), bits = $not(old);
    :- Front[v](i - 4, x, batch, old), Step[v](i, x, batch, _), bits = $not(old).

// A query ends when its fronts meet, or one of them is empty.
Met[batch](i, x, $bitor($and(a, b))) :- Front[v](i, x, batch, a), Front[v](i - 1, x, batch, b).
Alive[batch](i, x, $bitor(bits)) :- Front[_](i, x, batch, bits).
Open[batch](i, x, $bitand(bits)) :- Alive[batch](i, x, bits);
                                 :- Met[batch](i, x, met), bits = $not(met).
Go[v](i + 1, x, batch, bits) :- Front[v](i - 1, x, batch, front), Open[batch](i, x, open),
                                bits = $and(front, open), bits != 0.

Hops[q]($max(d)) :- Ask[q](_, _, _), d = -1;
                 :- Met[batch](i, x, met), lane = $bits(met), Lane[batch](x, lane, q), d = i - 1.
?- Hops[q](d).
