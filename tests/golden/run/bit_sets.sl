Edge(1, 2, 3). Edge(2, 3, 1). Edge(3, 1, -1). Edge(2, 4, -1). Edge(5, 4, -1).
Start(1, 0). Start(1, 1). Start(5, 63).
Reach[v]($bitor(bits)) :- Start[v](lane), bits = $bit(lane);
                       :- Reach[u](old), Edge[u](v, mask), bits = $and(old, mask).
Lanes[v](lane) :- Reach[v](bits), lane = $bits(bits).
Values($or(1, 2, 8), $xor(6, 3), $not(5), $popcount(-1), $and(-2, 7, 3)).
?- Lanes[v](lane).
?- Values(a, b, c, d, e).
