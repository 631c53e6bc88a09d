/* The rules of a query network (Ronen and Shmueli): one or more for every node.
 *
 * Rules that are equal but for their node and the names of their variables share a shape, and
 * shapes that differ only in the values of their conditions share a plan. */
#ifndef TRANSLATOR_NETWORK_NETWORK_H
#define TRANSLATOR_NETWORK_NETWORK_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* docs/network.md states the same figures. */
enum {
    MAX_NETWORK_VARS = 16,
    MAX_NETWORK_ATOMS = 32,
    MAX_CONDITIONS = 16,
    MAX_STATEMENT = 1 << 16
};

/* Variables are numbered in order of appearance, after these two. */
enum { OWN_NODE, HEAD_VAR, NO_VAR = UINT8_MAX };

/* Two variables: those of an atom, or of a condition, whose second may be NO_VAR. */
typedef struct {
    uint8_t from, to;
} VarPair;

typedef struct {
    uint8_t var_count, atom_count, condition_count;
    VarPair atoms[MAX_NETWORK_ATOMS], conditions[MAX_CONDITIONS];
} Pattern;

typedef enum {
    MOVE_FOLLOW,  /* bind `to` to each friend */
    MOVE_TEST,    /* go on if `to` is a friend */
    MOVE_LOOK,    /* only see whether the node has enough friends */
    MOVE_CHECK,   /* go on if the condition numbered `to` holds */
    MOVE_LOAD,    /* take along the attribute that such a condition compares */
    MOVE_COMPARE, /* with this node's */
} MoveKind;

typedef enum { EDGES_ALL, EDGES_OLD, EDGES_NEW } EdgeAge;

/* A step of a match, taken at the node of variable `at`. */
typedef struct {
    uint8_t kind, at, to, age;
    uint8_t within; /* a new edge must start at most this far ahead, or NO_VAR */
    uint8_t degree; /* the least number of friends that the node must have */
    uint8_t enough; /* friends to follow, or 0 for all */
} Move;

typedef struct {
    int count;
    Move *moves;
} Walk;

typedef struct {
    Pattern pattern;
    int radius; /* a match has no edge that starts this far from the rule's node */
    int most_moves;
    Walk all;       /* finds every match */
    Walk *with_new; /* per atom: finds the matches in which it is the first on a new edge */
} NetworkPlan;

enum { ORDER_LESS = 1, ORDER_EQUAL = 2, ORDER_GREATER = 4 };

typedef struct {
    bool is_xpath, is_number;
    unsigned accepted;              /* the orders of its two sides in which it holds */
    int attribute, other_attribute; /* places in the list of attributes, or for xpath, of paths */
    const char *value;
    int line;
} Condition;

typedef struct {
    const NetworkPlan *plan;
    Condition *conditions;
} RuleShape;

typedef struct {
    const char *node;
    uint32_t shape;
} NodeRule;

typedef struct {
    const char *text;
    int line; /* where it is first used */
} Mention;

typedef struct {
    GArray *rules;              /* of NodeRule */
    GArray *shapes;             /* of RuleShape */
    GHashTable *plans;          /* of NetworkPlan, by pattern */
    GArray *attributes, *paths; /* of Mention */
    GHashTable *mentions;       /* their places, by a letter and the text */
    GStringChunk *texts;
} NetworkRules;

/* `*message` is NULL, or an error that is ready to print. */
NetworkRules *network_read_rules(const char *path, char **message);
void network_free_rules(NetworkRules *rules);

/* ---- Shared by the files of this folder ---- */

/* statement.c: parses the current source, and returns its node, or NULL after an error. */
const char *parse_network_rule(NetworkRules *rules, RuleShape *shape);

/* walks.c: how far each variable is from the rule's node, or NO_VAR if it cannot be reached. */
void measure_depths(const Pattern *pattern, uint8_t depths[MAX_NETWORK_VARS]);
NetworkPlan *plan_pattern(const Pattern *pattern);
void free_network_plan(void *freed);

#endif
