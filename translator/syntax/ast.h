/* A program as a tree: what it says, and nothing of how it runs. The parser builds it, the checks
 * annotate it, and rewriting and lowering turn it into other programs with the same answers. */
#ifndef TRANSLATOR_SYNTAX_AST_H
#define TRANSLATOR_SYNTAX_AST_H

#include "translator/limits.h"
#include "translator/syntax/source.h"
#include "translator/syntax/statement_kind.h"

/* Numbers widen in this order. TYPE_REAL is the type of what is computed from decimal literals
 * without a double: it is a double that may be stored in a float column without a cast. */
typedef enum {
    TYPE_UNKNOWN,
    TYPE_INT,
    TYPE_LONG,
    TYPE_FLOAT,
    TYPE_REAL,
    TYPE_DOUBLE,
    TYPE_STRING,
} Type;

typedef enum {
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_MOD,
    OP_BIND, /* = */
    OP_EQUAL,
    OP_NOT_EQUAL,
    OP_LESS,
    OP_LESS_EQUAL,
    OP_GREATER,
    OP_GREATER_EQUAL,
} Operator;

extern const char *const operator_symbols[OP_GREATER_EQUAL + 1];

/* Aggregates first, then generators, then functions. */
typedef enum {
    FN_MIN,
    FN_MAX,
    FN_BITOR,
    FN_BITAND,
    FN_USER_MEET,
    FN_SUM,
    FN_COUNT,
    FN_RANK,

    FN_AVG,
    FN_RANGE,
    FN_BITS,

    FN_SPLIT_ITER,
    FN_READ,
    FN_SPLIT,
    FN_ABS,
    FN_SQRT,
    FN_LOG,
    FN_EXP,
    FN_POW,
    FN_MATH, /* any other function of <math.h> on doubles */
    FN_FLOOR,
    FN_CEIL,
    FN_LEAST,
    FN_GREATEST,
    FN_LEN,
    FN_AND,
    FN_OR,
    FN_XOR,
    FN_NOT,
    FN_BIT,
    FN_POPCOUNT,
    FN_IF,
    FN_FAIL,
    FN_HASH,
    FN_RANDOM,
    FN_TEXT, /* any function on strings that cannot fail */
    FN_SUBSTRING,
    FN_REPLACE,
    FN_MATCHES,
    FN_EXTRACT,
    FN_REPLACE_ALL,

    FN_CONVERT,
    FN_USER,
} FunctionKind;

typedef struct {
    const char *name;
    FunctionKind kind;
    int arity;    /* the fewest arguments that it takes */
    int optional; /* how many more it may take */
    Type result;  /* TYPE_UNKNOWN if it follows the arguments */
    /* NULL if the types may vary. A user's meet has one, the type that it aggregates. */
    const Type *parameters;
    Span span;
} Function;

typedef struct Expr Expr;
typedef struct Literal Literal;
typedef struct Table Table;
typedef struct Loop Loop;
typedef struct Rule Rule;

/* How a table or a column is stored. Only the stages that include plan.h can look inside. */
typedef struct TablePlan TablePlan;
typedef struct ColumnPlan ColumnPlan;

typedef struct {
    const char *name;
    Span span;
    Type type;
    Expr *value; /* NULL if -D must give it */
    bool is_id;  /* so its type follows the input */
} Constant;

typedef struct {
    const char *name;
    Span span;
    int index; /* in its rule */
    bool wildcard;
    bool is_last_round; /* written $last, and a wildcard until check/last_round.c binds it */
    Type type;
    /* What binds it: a positive atom (wave 1) if there is one, otherwise a literal whose inputs
     * are all of earlier waves. Wave 0 is unbound. After the checks, only generators
     * are kept track of. */
    Literal *binder;
    int wave;
} Var;

typedef enum {
    EXPR_INTEGER,
    EXPR_REAL,
    EXPR_STRING,
    EXPR_NAME,        /* until names are resolved */
    EXPR_DOLLAR_NAME, /* likewise */
    EXPR_VAR,
    EXPR_CONSTANT,
    EXPR_ROUND, /* the number of the current round, less `integer`; `text` is its loop's `counter`
                 */
    EXPR_NEGATE,
    EXPR_BINARY,
    EXPR_CAST, /* to `type` */
    EXPR_CALL,
    EXPR_CONDITION, /* two operands that `op` compares; only as the first argument of $if */
    EXPR_AGGREGATE, /* with a body of its own; until check/body_aggregates.c replaces it */
} ExprKind;

struct Expr {
    ExprKind kind;
    Span span;
    Type type;
    int depth;
    int64_t integer;
    double real;
    const char *text; /* a string's value, or a name */
    Operator op;
    bool wraps; /* integer arithmetic that wraps round at 64 bits, where it would stop the run */
    List *args; /* of Expr; empty for a leaf */
    Var *var;
    Constant *constant;
    const Function *function;
    Rule *inner; /* for `$sum(w : Edge[v](_, w))`, the rule `($sum(w)) :- Edge[v](_, w)` */
};

typedef enum {
    LITERAL_ATOM,
    LITERAL_NEGATION,
    LITERAL_COMPARISON, /* `left op right` */
    LITERAL_GENERATOR,  /* `args = right`, where `right` calls a generator or $split */
} LiteralKind;

struct Literal {
    LiteralKind kind;
    Span span;
    const char *name;
    Table *table;
    List *args; /* of Expr; once normalised, distinct variables, except in a head */
    Operator op;
    Expr *left, *right;
    int lag;       /* in a loop, how many rounds before the head's this atom is read */
    int inner_lag; /* likewise for a loop inside that one */
};

/* How a recursive rule makes its head's value from the values that it reads. */
typedef enum { GROWTH_SELECTS, GROWTH_ADDS, GROWTH_COMPUTES } Growth;

/* One head with one body. A fact has an empty body. */
struct Rule {
    Span span;
    Literal *head;
    List *body, *vars;
    const Function *aggregate; /* as written in this head; its argument stands in the column */
    const char *text;          /* as written, or NULL if a later stage made or changed it */
    Expr *only_round;          /* in a loop, the one round in which it runs, or NULL */
    bool is_link;              /* written `A = B.`, so its atoms are yet to get their arguments */
    bool keeps_rounds;         /* copies those of a loop that its head's `kept_rounds` name */
    bool rewritten;            /* so the order of its body is no longer the user's */
    bool broken;               /* has an error, so later checks skip it */
    const Rule *written; /* that the checks have made it from, or NULL; see check/expansion.h */
};

typedef struct Column {
    const char *name;
    Span span;
    Type type;
    ColumnPlan *plan;
    bool is_id;     /* so its type follows the input */
    Expr *fallback; /* the value for rows that are given without it, or NULL */
} Column;

struct Table {
    const char *name;
    Span span;
    List *columns;
    bool declared, multiset, monotone, optional, lasting;
    Expr *low, *high; /* of a range-sharded key */
    int iter_column;  /* or -1 */
    int inner_column; /* a second :iter column, for a loop inside the first; or -1 */
    Literal *until;   /* an atom without arguments, of the table that ends its loop; or NULL */
    Expr *declared_aggregate;
    int aggregate_column;   /* or -1 */
    List *later_aggregates; /* of Expr, each with its column as `integer`; or NULL */
    Expr *group_by;         /* the number in the option groupby(n), or NULL */

    /* From a look at the files that it is to be given. */
    bool is_given_names; /* as ids */
    int absent_columns;  /* how many of its last columns all of them lack */

    /* From the checks. */
    const Function *aggregate;
    Span aggregate_span;
    struct Expansion *expansion; /* if they have added it; see check/expansion.h */
    Type counted;                /* the type of what $count counts */
    List *rules;
    bool is_read;
    int index, component; /* tables of one component are mutually recursive within a round */
    bool recursive;
    bool has_thresholds; /* its cycle has a $sum or $count that only rises, and is only compared */
    Growth growth;
    Loop *loop, *inner_loop; /* lowering leaves only the first, as the innermost */
    bool ends_loop;          /* its innermost one, as an `until` says */
    bool has_last_read;      /* by $last */
    bool is_last_round;      /* it has the number of another table's; see check/last_round.c */
    int state_lag, inner_state_lag; /* how far back the cycle of its loop reads it */

    bool takes_input, gives_output; /* whether -i and -o may name it */

    /* From rewriting and lowering, which add tables of their own. */
    const char *public_name; /* of the user's table that it serves */
    const char *purpose;     /* NULL for a table of the user's */
    bool needs_input, printed;
    bool is_unnamed_by_i, is_unnamed_by_o; /* in the run that it is rewritten for */
    bool is_ordered;                       /* by a query, with orderby or limit */
    bool is_rewritten;                     /* added by a pass of the rewriter */
    bool is_rest;                          /* the lanes that get no turn; see rewrite/turns.c */
    double rows;                           /* a guess at how many it has; see sizes.h */
    bool symmetric;                        /* swapping its first two columns gives the same rows */
    bool is_tally;                         /* the $sum of such a cycle; see lower/thresholds.c */
    bool is_partial_sum; /* of another table's $sum, which is where a NaN is reported */
    int value_bits;      /* that its aggregate's integers fit in, or 0 if the type is all we know */
    bool replicated;     /* whole on every rank, and so without a key */
    int ranked_column;   /* of what was its $rank, or -1 */
    bool is_round;       /* it holds the current round of a user's table, or the new rows of that */
    bool outlives_round; /* filled by a loop, but with the rows of all kept rounds */
    List *kept_rounds;   /* of Expr: the only rounds that are read later, or NULL for all */
    int lasting_key;     /* of a lasting table's round: by how many columns rows are replaced */
    bool keeps_last;     /* round too */
    Table *output;       /* for which -o asks if all of its rounds are to be kept */
    Table *newer, *older; /* the same table one round later, or earlier */

    TablePlan *plan;
};

typedef struct {
    Expr *key;
    int column;
    bool descending;
} OrderKey;

typedef struct {
    Rule *rule; /* its head, made by the checks, lists the variables to print */
    const char *title, *text;
    const List *columns; /* named as its variables are */
    Table *table;
    List *order; /* of OrderKey */
    Expr *limit;
} Query;

typedef struct {
    const char *path, *text;
    Span span;
} Include;

/* What rewriting did, or why it could not, for `s2bsp explain`. */
typedef struct {
    Span span;
    const char *text;
} Remark;

/* The tokens of one statement, and the rules that it has added, of which a query has one. */
typedef struct {
    StatementKind kind;
    const char *name; /* that it defines, or the path that it includes */
    List *tokens, *rules;
    const char *import; /* the name of the first file's import that has brought it, or NULL */
} ParsedStatement;

typedef struct {
    List *statements;
    List *tables, *constants, *functions, *includes, *rules, *queries, *loops;
    const char *words; /* its tokens, a line each */
    List *modules;     /* the paths of the files that it imports */

    /* The prefixes, such as "Pr::" or "" for the first file, under which `id` is String. */
    List *named_scopes;
    bool has_fixed_ids; /* so that the checks add none */

    /* From rewriting, which may count on some of the user's tables not being named by -i, or not by
     * -o. These are their names. */
    List *closed_to_input, *closed_to_output;
    List *remarks;
    bool drops_recursion; /* whether a table that is closed to -o is recursive */
    bool is_large;        /* whether it has so many rules that the C compiler's time matters */
} Program;

/* The tables whose rounds are evaluated together. */
struct Loop {
    Span span;
    const char *name;
    Loop *outer;         /* or NULL */
    const char *counter; /* what generated C calls its round */
    int step;            /* 1, or -1 if it counts down */
    bool settles;        /* whether it ends after a round that is the same as the one before */

    /* From lowering. */
    List *seeds;        /* of Table */
    List *known_rounds; /* of Expr: the numbers that rules start rounds with */
    Table *end;         /* without columns: a round in which it has its row is the last; or NULL */
};

/* After lowering: the innermost loop in whose every round the table is derived anew, or NULL. */
static inline Loop *renewing_loop(const Table *table)
{
    return table->outlives_round ? table->loop->outer : table->loop;
}

/* Of two loops of which one is in the other, or is NULL. */
static inline Loop *inner_of(Loop *a, Loop *b)
{
    return !a || (b && b->outer) ? b : a;
}

static inline bool is_integer(Type type)
{
    return type == TYPE_INT || type == TYPE_LONG;
}

static inline bool is_floating(Type type)
{
    return type >= TYPE_FLOAT && type <= TYPE_DOUBLE;
}

/* Whether a value of one type can stand for the other without a conversion. */
static inline bool is_stored_alike(Type a, Type b)
{
    return a == b || (is_integer(a) && is_integer(b));
}

static inline bool is_aggregate(const Function *function)
{
    return function->kind <= FN_AVG;
}

static inline bool is_meet(const Function *function)
{
    return function && function->kind <= FN_USER_MEET;
}

static inline bool is_generator(const Function *function)
{
    return function->kind >= FN_RANGE && function->kind <= FN_SPLIT;
}

static inline bool is_call_of(const Expr *expr, FunctionKind kind)
{
    return expr->function && expr->function->kind == kind;
}

static inline bool has_aggregate(const Table *table, FunctionKind kind)
{
    return table->aggregate && table->aggregate->kind == kind;
}

/* What explanations call a table. A copy goes by the name of the user's table, but a table for one
 * aggregate holds other rows than that. */
static inline const char *explained_name(const Table *table)
{
    return table->expansion ? table->name : table->public_name;
}

static inline bool is_sum_or_count(const Table *table)
{
    return has_aggregate(table, FN_SUM) || has_aggregate(table, FN_COUNT);
}

/* A session makes such a literal a constant, which is then the only kind of that type. */
static inline bool is_decimal_literal(const Expr *expr)
{
    return expr->kind == EXPR_REAL ||
           (expr->kind == EXPR_CONSTANT && expr->constant->type == TYPE_REAL);
}

static inline bool is_atom(const Literal *literal)
{
    return literal->kind == LITERAL_ATOM || literal->kind == LITERAL_NEGATION;
}

static inline bool is_equality(const Literal *literal)
{
    return literal->kind == LITERAL_COMPARISON &&
           (literal->op == OP_BIND || literal->op == OP_EQUAL);
}

static inline Expr *arg_at(const Expr *expr, int index)
{
    return list_at(expr->args, index);
}

/* The most pieces that a call of $split may make, or NULL. */
static inline Expr *split_limit(const Expr *call)
{
    Expr *last = arg_at(call, list_size(call->args) - 1);
    return is_integer(last->type) ? last : NULL;
}

static inline Column *column_at(const Table *table, int index)
{
    return list_at(table->columns, index);
}

/* The variable in a column of a normalised atom. */
static inline Var *var_at(const Literal *atom, int column)
{
    return ((Expr *)list_at(atom->args, column))->var;
}

/* The number of columns left of the aggregate, or of all columns if there is none. */
static inline int group_size(const Table *table)
{
    return table->aggregate ? table->aggregate_column : list_size(table->columns);
}

/* How many of the first columns tell its rows apart: the group, but with $rank all of them. */
int identifying_size(const Table *table);

/* The first column is the shard key unless it is floating, aggregated or a round. */
bool table_is_keyed(const Table *table);

/* Whether the table has at most one row per vertex. */
bool is_single_valued(const Table *table);

/* Whether deriving a row twice is the same as deriving it once. */
bool is_idempotent(const Table *table);

const char *type_name(Type type);

/* For `Pr::Rank`, these are "Pr::" and "Rank". */
const char *scope_of_name(const char *name);
const char *bare_name(const char *name);

/* How many of its first columns have no default. */
int required_columns(const Table *table);

Table *table_new(const char *name, Span span);
Expr *expr_new(ExprKind kind, Span span);
Expr *expr_of_var(Var *var);
Var *rule_add_var(Rule *rule, const char *name, Type type, Span span);
Literal *comparison_new(Expr *left, Operator op, Expr *right);

/* Whether `expr` is a number or a string as written. */
bool is_plain_value(const Expr *expr);
bool is_plain_fact(const Rule *rule);

/* Adds the variables of `expr` or `literal` to `vars`, each once. */
void collect_expr_vars(const Expr *expr, List *vars);
void collect_literal_vars(const Literal *literal, List *vars);
List *expr_vars(const Expr *expr);
List *literal_vars(const Literal *literal);

bool expr_has(const Expr *expr, const Var *var);
bool literal_has(const Literal *literal, const Var *var);
bool any_atom_has(const List *literals, const Var *var); /* a positive one */
bool is_in_positive_atom(const Rule *rule, const Var *var);

/* If `literal` equates `var` with an expression, that expression. */
Expr *equated_with(const Literal *literal, const Var *var);

/* Whether `literal` is the equality that binds one of its sides, rather than a test. */
bool is_binding(const Literal *literal);

/* Where `expr` is computed: for a variable that `=` binds, the other side. */
Span defining_span(const Expr *expr);

/* ---- inner.c: aggregates with a body of their own ---- */

/* The head, if there is one, and the body. */
List *outer_literals(const Rule *rule);

/* Those, and the same of each aggregate in them, at any depth. */
List *all_literals(const Rule *rule);

/* The atoms of all those bodies, negated or not. */
List *all_atoms(const Rule *rule);

bool has_body_aggregate(const Rule *rule);

/* The variables of any of the literals, each once, but not those inside their aggregates. */
List *vars_of_literals(const List *literals);

/* ---- print.c: back to SociaLite text ---- */

const char *real_text(double value);
const char *expr_text(const Expr *expr);
const char *default_text(const Column *column); /* as a file would have it */
const char *var_names(const List *vars);        /* with commas between them */
const char *literal_text(const Literal *literal);
const char *rule_text(const Rule *rule); /* as written, if it was */
const char *rule_form(const Rule *rule); /* as it is now */

/* print_program.c: all of a program that has not been lowered. It can be run as it is. */
const char *program_text(const Program *program);

#endif
