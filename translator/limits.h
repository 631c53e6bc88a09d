/* What a program may not exceed. docs/language.md states the same figures. */
#ifndef TRANSLATOR_LIMITS_H
#define TRANSLATOR_LIMITS_H

enum {
    MAX_SOURCE_BYTES = 4 << 20,
    MAX_NAME_LENGTH = 200,
    MAX_TABLES = 1000,
    MAX_CONSTANTS = 1000, /* and as many functions */
    MAX_RULES = 2000,     /* bodies and queries; facts of plain values do not count */
    MAX_ARITY = 64,
    MAX_BODY_LENGTH = 64,
    MAX_VARIABLES =
        200, /* in a rule, with one for each argument of an atom that is an expression */
    MAX_NESTING = 100,
    MAX_IMPORTS = 200, /* counting those of imported files */
    MAX_ORDER_KEYS = 8,
    MAX_LAG = 8, /* how many rounds back a rule may read */
};

#endif
