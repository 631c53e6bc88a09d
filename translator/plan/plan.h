/* The plan: how each rule runs as steps at vertices, and in which order the tables are derived. */
#ifndef TRANSLATOR_PLAN_PLAN_H
#define TRANSLATOR_PLAN_PLAN_H

#include "translator/rewrite/solve.h"

typedef enum { SPACE_HASHED, SPACE_RANGE, SPACE_SINGLE, SPACE_REPLICATED } SpaceKind;

/* Tables of one space keep the rows of equal keys at the same vertex. */
typedef struct {
    SpaceKind kind;
    Type type; /* of its ids: TYPE_LONG or TYPE_STRING */
    Expr *low, *high;
    const Column *domain; /* of a hashed space */
} Space;

typedef struct Pipeline Pipeline;

struct ColumnPlan {
    Space *addresses; /* the space whose vertices it is stored as, or NULL */
    Column *domain;   /* the same for all columns that hold one kind of thing */
    bool is_ranged;   /* searched for ranges of values, so it must not hold addresses */
};

/* How a copy of a table is laid out. */
typedef struct {
    uint8_t order[MAX_ARITY]; /* the source's column for each of the copy's */
    uint8_t ranged;           /* which of the copy's is ranged, from 1; or 0 */
    bool sharded;             /* if not, it is on every rank */
    bool live;                /* whether it follows a source that is still being derived */
} Arrangement;

typedef enum { LAYOUT_CELLS, LAYOUT_SORTED, LAYOUT_GROWING } Layout;

struct TablePlan {
    List *chains; /* that derive the table */

    /* Where and how its rows are stored. */
    Space *space;
    Layout layout;
    bool sealed;
    bool pairs;  /* a growing set whose one column after the key holds addresses */
    bool listed; /* and whose rows are gone through while it grows */

    Expr *limit;                   /* of its $rank, if that is the same for all rows; or NULL */
    bool gathers;                  /* its rules add up each vertex's rows there; see gathering.c */
    bool has_lanes;                /* see lanes.c */
    const struct Step *lane_edges; /* if several may run at once: the edges, */
    Expr *lane_step;               /* and what each adds, */
    int lane_weights;              /* or the column that says so */
    bool is_unsorted;              /* no rule searches among a vertex's rows */
    bool is_looked_up;             /* a fetched copy, which only steps that find one row read */
    bool is_adjustable;            /* it holds one round of a loop that is */
    bool spreads_hubs;             /* see spreading.c */
    bool has_idle_witness;         /* which no rule of its cycle reads */

    /* For a round of a user's table: the tables for -i and -o, if they are left to the runtime. */
    const Table *rounds_in, *rounds_out;

    /* For checkpoints; see emit/identity.c. */
    const char *digest;     /* of its definition, if its name is none */
    const char *first_name; /* before name_for_readers() */

    /* See mirrors.c. */
    bool may_mirror;     /* an input that is tested for symmetry */
    const Table *shares; /* the input whose rows it may turn out to have, */
    bool drops_loops;    /* if that has none from a vertex to itself */

    List *copies;        /* of it */
    bool is_read_itself; /* and not only through those */
    List *questions;     /* tables without columns that are derived along with its cycle */

    /* If it is a copy of another table. */
    Arrangement arrangement;
    bool is_loaded;      /* an input's rows can go straight into it */
    bool is_also_loaded; /* or into both it and the input's own table */
    Table *copied;       /* the table whose rows it holds in another order or place */
    bool unless_merging; /* a run needs it only if it does not merge vertices */
    /* A fetched copy has the rows of `fetched` for the vertices in a column of `fetched_via`. */
    Table *fetched, *fetched_via;
    int fetched_column;

    /* Whether it is derived in batches. */
    const char *why_stored; /* NULL if it is only ever held a batch at a time */
    bool may_be_batched;
    bool leads;         /* rules that read it start from it, since it may come in batches */
    Pipeline *pipeline; /* that derives it */
    int batch_column;   /* whose value decides a row's batch, or -1 */
};

typedef enum {
    STEP_VISIT,    /* start at each vertex of `table`, and bind `var` to it */
    STEP_CHANGED,  /* start from a changed row of `table` */
    STEP_READ,     /* for each matching row of `table` at this vertex */
    STEP_EXISTS,   /* go on if there is one */
    STEP_ABSENT,   /* go on if there is none */
    STEP_BIND,     /* var = value */
    STEP_TEST,     /* the comparison `literal` */
    STEP_BATCH,    /* go on if `var` is in the current batch */
    STEP_GENERATE, /* the generator `literal` */
    STEP_HOP,      /* send `vars` to the vertex `var` of `space`, and go on there */
    STEP_DERIVE,   /* send the head's row to its table */
} StepKind;

/* What a step does with a column. The key's role is ROLE_FIND, or ROLE_BIND in STEP_CHANGED. */
typedef enum {
    ROLE_SKIP,
    ROLE_BIND, /* its variable takes the column's value */
    ROLE_FIND, /* rows are looked up by its variable */
    ROLE_TEST, /* it is compared with its variable, row by row */
} Role;

/* How a step goes through its rows. */
typedef enum {
    WAY_ROW_BY_ROW,
    WAY_MARKS, /* tests a mark, set for all rows of the visited vertex, in place of a search */
    WAY_INTERSECTION,  /* takes only the rows that the atom `held` has too */
    WAY_NEIGHBOURHOOD, /* likewise, and those of `also`, and within `bounds` */
    WAY_FAN_OUT,       /* sends the head's value to all addresses in `column` at once */
    WAY_PARTNERS,      /* sends all addresses in `column` at once, as partners of the head's key */
} Way;

typedef struct Step {
    StepKind kind;
    const Literal *literal;
    Table *table; /* the atom's table, or a copy of it */
    bool live;    /* whether `table` is still being derived */
    List *vars;   /* for an atom, one per column of `table` */
    Role *roles;
    Way way;
    const struct Step *held;
    List *also;      /* of Step, or NULL */
    List *bounds;    /* of Bound, or NULL: on `column`, and for WAY_ROW_BY_ROW only to skip rows */
    bool finds_one;  /* its second column tells a vertex's sealed rows apart, and is known */
    bool first_only; /* its loop ends at the first match, since the others would derive the same */
    bool prunes;     /* it skips rows whose value is worse than what the head's cell has already */
    int column;
    int weights;  /* of a fan-out: the column by which each edge multiplies the value, or 0 */
    Expr *adds;   /* of a fan-out whose table steps: the step; see stepping.c */
    bool counted; /* the head's sum takes the number of its rows in one message */
    bool merges;  /* a fan-out that merging may replace */
    Var *var;
    Expr *value;
    Space *space;
    int depth; /* of a hop, from 1 */
} Step;

typedef enum {
    START_ONCE,
    START_EACH_RANK,
    START_EACH_VERTEX,
    START_EACH_TARGET, /* its STEP_VISIT goes to the addresses in `column` of its table */
    START_ON_CHANGE,
} Start;

/* One way to run a rule. A recursive rule has one for each atom from whose changes it starts. */
typedef struct {
    const Rule *rule;
    Start start;
    List *steps;
    int depth; /* its number of hops */
    double cost;
    const Table *unless_symmetric; /* it derives nothing new if this input is; see mirrors.c */
    bool needs_whole_rows;         /* to be symmetric, and not just their first two columns */
} Chain;

/* Epochs that run once per batch. The first of `batched` is cut into batches, and the others follow
 * it. All of them are emptied after each batch, while `fed` gather their results. */
struct Pipeline {
    List *batched, *fed;
    List *sources;   /* at whose vertices the first table's rules start */
    bool disjoint;   /* whether equal rows are sure to be in the same batch */
    bool scans_rows; /* whether each batch goes through the sources' rows, or only their vertices */
};

/* A row of a recursive epoch that is read afterwards. */
typedef struct {
    const Table *table;
    Expr *key; /* NULL if the table has none */
} Goal;

/* A column of a finished table. */
typedef struct {
    const Table *table;
    int column;
} Addend;

/* An epoch derives `tables`. A loop or a pipeline repeats `stages`, and its `tables` are all of
 * theirs. */
typedef struct {
    List *tables;
    bool recursive;
    Loop *loop;
    Pipeline *pipeline;
    List *stages;
    const Step *passes_along; /* the fan-out over which its vertices may be merged, or NULL */
    bool both_ways;
    /* If there are `goals`, it may stop once they are final, provided that no addend is negative.
     */
    List *goals, *addends;
    const char *why_no_goals; /* for an epoch that nearly has them */
    bool is_adjustable;       /* for a loop; see adjusting.c */
    const char *why_not_adjusted;
} Stage;

typedef struct {
    Program *program;
    List *spaces, *stages;
    bool as_written, traced;
    bool is_queries_only; /* so it has no second version for the tables that it is closed to */
    bool skips_stages;    /* whose tables a session has kept, or does not need */
} Plan;

/* A traced plan is as written too, and sends every message by itself so that --trace can show it.
 */
typedef enum { PLAN_BY_COST, PLAN_AS_WRITTEN, PLAN_TRACED } PlanKind;

/* Takes a lowered program, and adds the copies of tables that its chains read. */
Plan *plan_program(Program *program, PlanKind kind);

/* Gives each table that shares an epoch one of its own, so that it can be skipped by itself. */
void plan_for_session(Plan *plan);

/* In its place for any other run; see round_files.c. A session gives rows to the plan's own tables,
 * and keeps them, so it needs all of those. */
void leave_round_files(Plan *plan);

/* Gives the user's names to the tables that the rules are about. Only writing may follow. */
void name_for_readers(const Plan *plan);

/* The planner writes a loop's counter as $round, which is no word of the language. */
const char *with_plain_rounds(const char *text);

/* Whether the table only holds rows that another one shows already, or steers a loop. */
bool is_bookkeeping(const Table *table);

/* The atoms that a step reads: itself, and those that it is intersected with. */
List *atoms_of_step(const Step *step);

/* In `Error(i, e), Error(i - 1, e1)`, the second atom reads the table of the round before. So the
 * step that compares its round with i - 1 is sure to pass. */
bool compares_equal_rounds(const Chain *chain, const Step *step);

/* `visit` starts a chain at each vertex that has rows in its table, or is NULL. The first tells
 * whether `step` reads those rows, and the second whether any of them will also do for it. */
bool reads_visited(const Step *visit, const Step *step);
bool is_sure_to_match(const Step *visit, const Step *step);

const char *plan_text(const Plan *plan);
const char *bounds_text(const Step *step);
const char *goals_text(const Stage *stage);

static inline Step *first_step(const Chain *chain)
{
    return list_at(chain->steps, 0);
}

/* What the rows that a chain of a loop sends from one vertex depend on. */
typedef struct {
    List *reads; /* the loop's tables */
    List
        *round_tests; /* of Step: tests of the round's number alone, and the bindings before them */
    int tested;       /* so many of the first `reads` have no key, and are only tested for a row */
    bool reads_more;  /* rows at other vertices, or the round's number in any other way */
} Dependence;

Dependence dependence_of(const Chain *chain);

/* Whether the chain consumes a pipeline's batches. */
bool starts_from_batch(const Chain *chain);

/* The chains that start when a row of `table` changes, among those of `stage`. */
List *chains_started_by(const Stage *stage, const Table *table);

#endif
