// The k tags with the largest groups of connected fans who were born on a day or later.
Ask[int q](int k, String day).
Knows[long p]((long friend)).
Born[long p](String day).
Likes[long p]((long tag)).
Tag[long tag](String name).

// Each day that is asked for is a round. A person takes part up to some round.
Asked(day) :- Ask[_](_, day).
Day($rank(), day) :- Asked(day).
Until[p]($max(i)) :- Born[p](born), Day(i, day), born >= day.
Most($max(k)) :- Ask[_](k, _).

// A vertex is a person as the fan of one tag, and links are between fans of the same tag.
Number($rank(), tag, p) :- Likes[p](tag), Until[p](_).
Fan[p](tag, v) :- Number(v, tag, p).
Link[v](w, last) :- Fan[p](tag, v), Knows[p](friend), Fan[friend](tag, w), Until[friend](last).
Linked[v](tag, last) :- Fan[p](tag, v), Until[p](last), Link[v](_, _).
Lone[tag]($max(last)) :- Likes[p](tag), Until[p](last).

Today(int i:iter).
Today(1).
Today(i + 1) :- Today(i), Day(i + 1, _).

Root[int v](int i:iter, int root).
Size[int root](int i:iter, long size).
Range[long tag](int i:iter, long size).
Top(int i:iter, int place, long minus_size, String name, long tag).
Root[v](i, $min(root)) :- Linked[v](_, last), Today(i), i <= last, root = v;
                       :- Root[u](i, root), Link[u](v, last), i <= last.
Size[root](i, $sum(1)) :- Root[_](i, root).
Range[tag](i, $max(size)) :- Size[root](i, size), Linked[root](tag, _);
                          :- Lone[tag](last), Today(i), i <= last, size = 1.
Top(i, $rank(k), -size, name, tag) :- Range[tag](i, size), Tag[tag](name), Most(k).

Answer[q](place, -minus, name) :- Ask[q](k, day), Day(i, day), Top(i, place, minus, name, _),
                                  place <= k.
?- Answer[q](place, range, name).
