/* A program as the random generator and the naive evaluator see it. It shares nothing with the
 * translator: the two meet only in the program's text and its printed results. */
#ifndef TESTS_RANDOM_MODEL_H
#define TESTS_RANDOM_MODEL_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum { DOMAIN = 6, COLUMNS = 5, TABLES = 48, RULES = 128, LITERALS = 32, VARIABLES = 64 };

/* Every model starts with these input tables of numbers: unary, binary and ternary. */
enum { NODES, EDGES, WEIGHTED };

/* All values are small integers. The sort is how they are typed and spelt: 3, "s3" or 3.0. */
typedef enum { NUMBER, STRING, REAL } Sort;
typedef enum { PLAIN, MINIMUM, MAXIMUM, SUM, COUNT, BITOR, BITAND, RANK } Aggregate;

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
    NEAR,     /* they differ by at most 1 */
    SHIFTED,  /* equal, with 1 added to each */
    LET_WRAP, /* terms[0] = (terms[1] + terms[2]) mod DOMAIN */
    LET_ADD,
    LET_TIMES,
    LET_LEAST,
    LET_XOR,
    LET_AND,
    LET_BITS, /* the bits that are set in either of two masks of one bit */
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
    ModelLiteral queries[TABLES]; /* atoms of values and distinct variables */
    int table_count, rule_count, query_count, strata;
} Model;

/* generate.c. Each table gets a query for all of its rows. */
Model *model_generate(GRand *random);
void model_query_all(Model *model);
void model_free(Model *model);

/* shapes.c. The first starts a model with its three inputs, of values below `domain`. */
Model *model_of_graph(GRand *random, int domain, int edges);
void model_add_rules(Model *model, const char *shape);
void model_add_shape(Model *model, int shape);
int shape_count(void);

/* reword.c. Leaves queries for the tables that no rule reads and for a few others, many with
 * values. */
void model_narrow_queries(Model *model, GRand *random, int domain);

/* reword.c: the same program in other words. Free it with g_free(), and before the model. */
Model *model_reword(const Model *model, GRand *random);

/* spell.c. Statements and bodies are shuffled. `options` gets the -i options for the files made. */
char *model_program(const Model *model, GRand *random, GString *options);
const char *atom_text(const Model *model, const ModelLiteral *atom, bool aggregated);
void append_rows(GString *out, const ModelTable *table, const GArray *rows);

/* evaluate.c: what the program must print, or NULL if that is too much work to find. */
char *model_results(const Model *model);

#endif
