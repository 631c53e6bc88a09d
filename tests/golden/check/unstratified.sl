Move[long a](long b).
Win[a] :- Move[a](b), Lose[b].
Lose[a] :- Move[_](a), !Safe[a].
Safe[a] :- Win[a].
