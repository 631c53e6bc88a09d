/* Rules of the kinds that people write about graphs, which chance would seldom put together.
 *
 * A shape is its tables and then its rules. A table is a letter from T on, its arity, and perhaps
 * an aggregate of its last column: m, M, s, c or o for $min, $max, $sum, $count or $bitor; or r
 * for $rank in the last but one. A rule
 * is its head and then its body. An atom is a table's letter and a character per column, so `Eab`
 * is Edge(a, b); N, E and W are the inputs. Other literals start with a sign from `signs`, so
 * `+cab` is c = a + b. */
#include "tests/random/model.h"

#include <string.h>

static const char signs[] = "<~=?@%+*&"; /* in the order of Kind, from LESS */

static const char *const shapes[] = {
    /* Closures */
    "T2; Tab Eab; Tac Tab Ebc",
    "T2; Tab Eab; Tac Eab Tbc",
    "T2; Tab Eab; Tac Tab Tbc",
    "T2 U1; Tab Eab; Tac Eab Tbc; Uc Na Tac",
    "T2 U1; Tab Eab ~ab; Tac Tab Ebc; Ua Na !T1a",
    "T2 U2; Tab Eab; Tac Uab Ebc; Uac Tab Ebc",
    "T2; Taa Na; Tab Eca Tcd Edb",
    "T2; Tab Eab; Tac Wab_ Tbd Tdc",
    "T2 U1; Tab Eab; Tac Tab Ebc; Ub Na Tab",
    "T2 U1; Tab Eab; Tac Tab Tbc; Ua Na !T_a",
    "T2 U2 V2; Tab Eab !Ebb; Uab Wab_; Uac Tab Vbc; Vac Wab_ Ubc",
    /* Distances and searches */
    "T3m U2m; Taa0 Ea_; Tacd Tabe Wbcw +dew; Ubd Tabd Na",
    "T3m U1; Tabw Wabw; Tacd Wabw Tbce +dew; Ub Tabd Na <d4",
    "T3m; Taa0 Ea_; Tacd Tabe Wbcw +dew",
    "T3m; Tabw Wabw; Tacd Wabw Tbce +dew",
    "T3m; Taa0 Na; Tacd Eab Tbce +de1",
    "T3M; Tabw Wabw; Tacd Tabe Wbcw &dew",
    "T2m; T10 E1_; Tbd Tae Wabw +dew",
    "T2m; T10 E1_; Tbd Tae Wbaw Nb +dew",
    "T2m; T10 E1_; Tbd Tae Eab ~b2 +de1",
    "T2M; T15 E1_; Tbd Tae Wabw &dew",
    "T1 U0; T1 E1_; Tb Ta Eab; U Ta Na <2a",
    "T1; T1 E1_; Tc Ta Eab Ebc Nd Ed_",
    "T1; T0 E_1; Tb Ta +ba1 Eb_",
    "T2 U2m; Tab Eab; Tab Eba; Uaa Ta_; Uac Tab Ubc",
    "T2m; Taa Wa__; Tbc Tac Wabw <0w Nb",
    "T2o; Tab Eab; Tbc Tac Eab Nb",
    "T3m; Taa0 Na; Tbrd Tare Eab +de1",
    "T3m U2s; Taa0 Na; Tbrd Tare Wabw +dew; Ubd Tb_d",
    /* A second recursion over the lanes of a search */
    "T3m U3s; Taa0 Na; Tbrd Tare Eab +de1; Uaa1 Na; Ubrn Uarn Tard Eab Tbre +fd1 =ef",
    "T3m U3m V2s; Taa0 Na; Tbrd Tare Eab +de1; Uabw Wabw; Ubrx Uary Eab Tbrd +xyd; Van Uarn ~ar",
    "T3m U3M V2; Taa0 Na; Trbd Trae Wabw +dew; Uab0 Eab; Urbx Urax Eab Trb_; Var Na Nr !Ura_",
    /* Thresholds */
    "T1 U2s; Ta Na <a2; Ub1 Ta Eab; Tb Ubn <1n",
    "T2 U3s; Taa Na; Uacw Tab Wbcw; Tac Uacn <4n",
    "T1 U2c; Ta Na <a2; Uba Ta Eab; Tb Ubn <1n",
    /* Rankings */
    "T3r U1 V1s; Ta2b Eab; Ua Ta__; V1 U_",
    "T3r U2s; Ta3b Eab; Ua1 Tar_ Ta__ Nr",
    "T2r U2 V2; T9a Na; Uar Tra; Vrs Uar Eab Ubs",
    /* Patterns */
    "T1s; T1 Eab Ebc Eac",
    "T2s; Ta1 Eab Ebc Eca <ab <bc",
    "T1s; T1 Eab Eac Ebc Ead Ebd Ecd",
    "T2s; Taw Wabw Wac_ Wbc_ Wad_ Wbd_ Wcd_",
    "T4; Tabcd Eab Eac Ebc Ead Ebd Ecd <ab",
    "T1s; T1 Eab Ebc Ecd Eda <ab <ac <bd",
    "T2s; Ta1 Eab Ebc Ecd Ead ~ac ~bd",
    "T2s; Ta1 Wab_ Wbc_ Wac_ <bc",
    "T2c; Tac Eab Ebc !Eac",
    "T3 U1s; Tabc Eab Ebc Eac; U1 T___",
    /* Paths, sums and sides */
    "T2s; Td1 Eab Ebc Ecd",
    "T3s; Tab1 Eam Emb",
    "T2s; Tax Wabv Wbcw *xvw Nc",
    "T2m; Tax Wabv Wbcw +xvw",
    "T2; Tad Eab Ebc Ecd",
    "T1; Ta Eab Ebc Nc !E_a",
    "T1s; T1 Eab Eac Ead Ne",
    "T2; Tab Na Ecb Nc <b2",
    "T2s; Ta1 Na Nb ?ab",
    "T2; Tab Na Nb %ca1 %db2 =cd",
    "T1; Ta Na +ba2 Nb",
};

int shape_count(void)
{
    return G_N_ELEMENTS(shapes);
}

static ModelTable *add_table(Model *model, int arity, Aggregate aggregate)
{
    ModelTable *table = &model->tables[model->table_count++];
    *table = (ModelTable){.arity = arity,
                          .stratum = model->strata,
                          .aggregate = aggregate,
                          .group = arity - (aggregate != PLAIN) - (aggregate == RANK),
                          .round_column = -1,
                          .given = g_array_new(FALSE, FALSE, sizeof(Tuple))};
    return table;
}

Model *model_of_graph(GRand *random, int domain, int edges)
{
    Model *model = g_new0(Model, 1);
    for (int arity = 1; arity <= 3; arity++) {
        ModelTable *table = add_table(model, arity, PLAIN);
        table->declared = table->from_file = true;
        table->narrow = g_rand_boolean(random);
        for (int count = arity > 1 ? edges : domain; count > 0; count--) {
            Tuple tuple = {0};
            for (int i = 0; i < arity; i++)
                tuple.at[i] = g_rand_int_range(random, 0, i < 2 ? domain : DOMAIN);
            g_array_append_val(table->given, tuple);
        }
    }
    model->strata++;
    return model;
}

/* `first` is the number of the table T. */
static ModelLiteral literal_of(const char *word, int first)
{
    static const char inputs[] = "NEW";
    ModelLiteral literal = {.kind = *word == '!' ? NEGATIVE : POSITIVE};
    word += *word == '!';
    if (strchr(signs, *word))
        literal.kind = LESS + (Kind)(strchr(signs, *word) - signs);
    else
        literal.table =
            strchr(inputs, *word) ? (int)(strchr(inputs, *word) - inputs) : first + *word - 'T';
    for (int i = 0; word[i + 1]; i++) {
        char c = word[i + 1];
        literal.terms[i] = c == '_'   ? (Term){ANY, 0, NUMBER}
                           : c <= '9' ? (Term){VALUE, c - '0', NUMBER}
                                      : (Term){VARIABLE, c - 'a', NUMBER};
    }
    return literal;
}

void model_add_rules(Model *model, const char *shape)
{
    static const char aggregates[] = " mMscoar";
    g_auto(GStrv) parts = g_strsplit(shape, "; ", -1), tables = g_strsplit(*parts, " ", -1);
    int first = model->table_count;
    for (char **table = tables; *table; table++)
        add_table(model, (*table)[1] - '0',
                  (*table)[2] ? (Aggregate)(strchr(aggregates, (*table)[2]) - aggregates) : PLAIN);
    for (char **part = parts + 1; *part; part++) {
        g_auto(GStrv) words = g_strsplit(*part, " ", -1);
        ModelRule *rule = &model->rules[model->rule_count++];
        rule->head = literal_of(*words, first);
        for (char **word = words + 1; *word; word++)
            rule->body[rule->length++] = literal_of(*word, first);
    }
    model->strata++;
}

void model_add_shape(Model *model, int shape)
{
    model_add_rules(model, shapes[shape]);
}
