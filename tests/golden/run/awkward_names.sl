const int NULL = 2.
const int round = 1.
struct[int int](int table, int vrt_put).
struct(1, 2, 3). struct(2, 3, 4).
main[while](db, e, INT64_MAX) :- struct[while](db, e), struct[db](_Bool, INT64_MAX), _Bool > NULL.
VrtTables[AT]($min(row)) :- main[AT](row, int64_t, main_send), int64_t < main_send;
    :- VrtTables[linux](changed), struct[linux](AT, message), row = changed + message + round.
not(x) :- struct[x](_, _), not main[x](_, _, _).
Text("*/ ??/ \\ %s \"", x) :- not(x).
?- VrtTables[if](else).
?- Text(s, x).
