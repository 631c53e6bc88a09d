// Improving for a long time is not improving forever.
Level[1]($max(0)).
Level[k]($max(x)) :- Level[k](y), x = $least(y + 1, 20000).
?- Level[k](x).
