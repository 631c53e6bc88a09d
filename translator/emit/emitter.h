/* What the emitter's files share. */
#ifndef TRANSLATOR_EMIT_EMITTER_H
#define TRANSLATOR_EMIT_EMITTER_H

#include "translator/emit/names.h"
#include "translator/emit/writer.h"
#include "translator/plan/plan.h"

enum { NAMES_IN_TITLE = 4 }; /* of an epoch */

/* A step with a way that needs an object of the runtime, which is a member of the struct. */
typedef struct {
    const Step *step;
    const Chain *chain;
} Helper;

typedef struct {
    const Plan *plan;
    Writer *functions; /* the part of the file between the tables' struct and declare() */
    Names *globals, *members;
    const char *prefix; /* of the members that `members` names: how they are reached from `db` */
    /* By what they stand for: members of the struct, and functions. */
    GHashTable *member_of, *function_of;
    GHashTable *long_forms; /* by the address of a line: the calls that it is short for */
    const char *plan_words; /* the plan as text, with the planner's names */
    List *texts;            /* string literals, which are interned once */
    List *hops;             /* of Step */
    List *helpers;          /* of Helper */
    List *shared;           /* of Chain: those that several threads may run at once */
    List *remarked;         /* of Remark: those that stand above a function already */
    bool is_adjusting;      /* whether the functions being written are of an adjustable loop */
    bool makes_vertices;    /* whether the function being written may */
} Emitter;

/* The variables of the C function being written. A variable that was read from an address column,
 * or that names the current vertex, holds a vertex of `space_of` it rather than an id. */
typedef struct {
    Emitter *emitter;
    Writer *out;
    Names *names;
    const char **name_of;
    const Space **space_of;
    const char
        *trying;       /* the range that takes note of failed arithmetic, or NULL to stop the run */
    const Step *visit; /* that has started the function, if its table is sure to have a row here */
} Scope;

/* ---- emit.c ---- */

/* The name in `db` of a table, column, constant, space or hop. */
const char *member(const Emitter *emitter, const void *thing);

/* The function for a table's rows, a chain, a hop or a meet. */
const char *function_for(const Emitter *emitter, const void *thing);
const char *name_function(Emitter *emitter, const void *thing, const char *wanted);

/* "db->T.table" */
const char *table_handle(const Emitter *emitter, const Table *table);

/* "db->T.column[row]" */
const char *cell(const Emitter *emitter, const Table *table, int column, const char *row);

/* A list that starts with the parameter `VrtTables *db`. */
List *parameters_new(void);

/* ---- expr.c ---- */

Scope scope_new(Emitter *emitter, const Rule *rule);
const char *c_type(Type type);
const char *c_stored_type(Type type);
const char *runtime_type(Type type);
char field_of(Type type); /* its member of VrtValue */
const char *as_value(Type type, const char *code);
const char *as_row(const List *values);
const char *literal_code(const Expr *expr); /* a string as a C literal */
const char *var_code(const Scope *scope, const Var *var);
const char *expr_code(const Scope *scope, const Expr *expr);
const char *comparison_code(const Scope *scope, const Literal *comparison);
const char *user_call_code(const Function *function, const List *args, Span span);

/* The vertex of `space` whose id is `expr`. */
const char *vertex_code(const Scope *scope, const Expr *expr, const Space *space);

/* ---- quotes.c ---- */

const char *position(Span span);
void emit_place_macros(Writer *out);
const char *quote_rule(const Rule *rule);
const char *rule_comment(Emitter *emitter, const Rule *rule);
const char *rule_function_name(const Chain *chain);

/* ---- atoms.c: steps that read a table. Each may leave blocks open. ---- */

void emit_atom(const Scope *scope, const Step *step);
void emit_changed_row(const Scope *scope, const Step *step, const char *row, const char *changed);

/* The span of a step that reads sealed rows or listed pairs, and the array of a column for it. */
const char *rows_code(const Scope *scope, const Step *step);
const char *array_code(const Scope *scope, const Step *step, int column);

/* The span of all rows that a sealed table has at a vertex. */
const char *all_rows_code(const Scope *scope, const Table *table, const char *vertex);

/* How many rows match, for a step that is counted. */
const char *count_code(const Scope *scope, const Step *step);

/* ---- derive.c: a chain's last step, with the step before it if the two are done as one ---- */

void emit_derive(const Scope *scope, const Literal *head, const Step *joined);

/* ---- bookkeeping.c: the call that does all that the chain's function would, or NULL ---- */

const char *bookkeeping_call(Emitter *emitter, const Chain *chain);

/* ---- helpers.c ---- */

void name_helper(Emitter *emitter, const Chain *chain, const Step *step);
const char *helper_type(const Helper *helper);
const char *helper_code(const Scope *scope, const Helper *helper);

/* ---- chain.c ---- */

/* Writes the chain's functions. The first gets the name `wanted`, or one like it. */
void emit_chain(Emitter *emitter, const Chain *chain, const char *wanted);

/* ---- sharing.c ---- */

bool mentions_strings(const Rule *rule);

/* Provided that its first function makes no vertex. */
bool may_share(const Chain *chain);

/* Once all chains are written; see vrt_suits_crews(). */
bool suits_crews(const Emitter *emitter);

/* ---- send.c: a function per table that sends it a row, and one for its facts ---- */

/* The space of the vertices that the send function takes for a column, or NULL if it takes values.
 */
const Space *sent_as(const Table *table, int column);

/* Nothing follows from a change of such a cell, so the runtime need not hear of it. */
bool is_written_directly(const Table *table);

/* Likewise for a $min or $max, if the message is plainly better. */
bool is_improved_directly(const Table *table);

/* Whether a rule may send the table many rows for the vertex that it runs at. */
bool is_appended_to(const Table *table);

/* Whether the send function may change a cell without a call to the runtime. */
bool writes_cells_itself(const Table *table);

void emit_send(Emitter *emitter, const Table *table);

/* Returns the function's name, or NULL if the table has no facts of plain values. */
const char *emit_facts(Emitter *emitter, const Table *table);

/* ---- send_calls.c ---- */

/* False if one call of s2bsp_short.h does all that the function would. */
bool needs_send_function(const Emitter *emitter, const Table *table);

/* The statement that sends a row. `args` has the code for each column. */
const char *send_code(const Emitter *emitter, const Table *table, const List *args);

/* ---- starts.c: writes the functions of an epoch's first superstep, and returns their calls ----
 */

Writer *emit_starts(Emitter *emitter, const Stage *stage, int depth);

/* Whether vrt_broadcast() does all that the chain would, so that it needs no function. */
bool is_broadcast(const Chain *chain);

/* Whether the chain's guard, below, has made the step's test already. */
bool is_tested_at_start(Emitter *emitter, const Chain *chain, const Step *step);

/* When a chain need run, such as in which rounds, or NULL for always. */
const char *start_guard(Emitter *emitter, const Chain *chain);

/* ---- adjusting.c: once the loop's functions are written. Returns the name of its own. ---- */

const char *emit_adjusting(Emitter *emitter, const Stage *loop);

/* ---- stages.c: writes the rules' functions, and returns the body of evaluate() ---- */

Writer *emit_stages(Emitter *emitter);

/* What vrt_begin_epoch() and vrt_fetch() take. */
const char *epoch_arguments(const Stage *stage);
const char *fetch_arguments(const Emitter *emitter, const Table *copy);

/* ---- members.c ---- */

void name_member(Emitter *emitter, Names *names, const void *thing, const char *wanted);
void name_members(Emitter *emitter);
void emit_members(const Emitter *emitter, Writer *out);

/* ---- declare.c ---- */

Writer *emit_declarations(Emitter *emitter);

/* ---- approximation.c: a part of declare() ---- */

void emit_approximation(const Emitter *emitter, Writer *out);
bool heads_pipeline(const Table *table);

/* ---- identity.c ---- */

/* Before name_for_readers(), so that checkpoints do not depend on how names are shown. */
void digest_tables(Emitter *emitter);

/* The end of declare(). `stages` is the body of evaluate(). */
void emit_identity(const Emitter *emitter, Writer *out, const Writer *stages);

/* ---- first_spelling.c ---- */

/* Says that the writer's last line is short for these, which have their indentation. */
void note_long_form(const Emitter *emitter, const Writer *out, const char *lines);

/* The writer's lines, with those put in. */
const char *in_long_form(const Emitter *emitter, const Writer *writer);

const char *in_first_spelling(const Emitter *emitter, const Writer *stages);

/* ---- user_code.c ---- */

void emit_user_prototypes(Emitter *emitter);
void emit_meet_adapters(Emitter *emitter);
void emit_user_files(const Emitter *emitter, Writer *out);

#endif
