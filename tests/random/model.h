/* A program as the random generator and the naive evaluator see it. It shares nothing with the
 * translator: the two meet only in the program's text and its printed results. */
#ifndef TESTS_RANDOM_MODEL_H
#define TESTS_RANDOM_MODEL_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum { DOMAIN = 6, COLUMNS = 5, TABLES = 16, RULES = 64, LITERALS = 24, VARIABLES = 64 };

/* All values are small integers. The sort is how they are typed and spelt: 3, "s3" or 3.0. */
typedef enum { NUMBER, STRING, REAL } Sort;
typedef enum { PLAIN, MINIMUM, MAXIMUM, SUM, COUNT, BITOR } Aggregate;

typedef struct {
    int64_t at[COLUMNS];
} Tuple;

typedef struct {
    int arity, stratum;
    Sort sorts[COLUMNS];
    Aggregate aggregate;
    int group;        /* columns left of the aggregate; the arity if there is none */
    int round_column; /* or -1 */
    bool declared, ranged, narrow, multiset, from_file;
    GArray *given; /* of Tuple: facts or input rows */
} ModelTable;

typedef struct {
    enum { VARIABLE, VALUE, ANY } kind;
    int value; /* or the variable's number */
    Sort sort;
} Term;

typedef enum {
    POSITIVE,
    NEGATIVE,
    LESS, /* terms[0] < terms[1] */
    DIFFERENT,
    EQUAL,
    LET_WRAP, /* terms[0] = (terms[1] + terms[2]) mod DOMAIN */
    LET_ADD,
    LET_TIMES,
    LET_LEAST,
} Kind;

typedef struct {
    Kind kind;
    int table;
    Term terms[COLUMNS];
} ModelLiteral;

/* The body is in an order in which it can be evaluated from left to right. */
typedef struct {
    ModelLiteral head, body[LITERALS];
    int length;
} ModelRule;

typedef struct {
    ModelTable tables[TABLES];
    ModelRule rules[RULES];
    int table_count, rule_count, strata;
} Model;

/* generate.c */
Model *model_generate(GRand *random);
void model_free(Model *model);

/* spell.c. Statements and bodies are shuffled. `options` gets the -i options for the files made. */
char *model_program(const Model *model, GRand *random, GString *options);
void append_rows(GString *out, const ModelTable *table, const GArray *rows);

/* evaluate.c: what the program must print, or NULL if that is too much work to find. */
char *model_results(const Model *model);

#endif
