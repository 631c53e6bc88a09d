/* Each way of holding or scheduling state, on random graphs, with the naive evaluator. The random
 * programs reach these too, but only here is that checked. */
#include "tests/random/model.h"
#include "tests/support/jobs.h"

enum { VERTICES = 22, ARCS = 70, MOST_DRAWS = 50 };

/* `sign` is a pattern that the generated C or the statistics of `auto` must hold. */
typedef struct {
    const char *shape, *sign;
    bool is_acyclic;
} Mechanism;

static void remove_cycles(GArray *arcs)
{
    for (guint i = 0; i < arcs->len; i++) {
        int64_t *ends = g_array_index(arcs, Tuple, i).at, low = MIN(ends[0], ends[1]);
        ends[1] = MAX(ends[0], ends[1]) + 1;
        ends[0] = low;
    }
}

static Model *model_for(const Mechanism *mechanism, GRand *random)
{
    Model *model = model_of_graph(random, VERTICES, ARCS);
    for (int table = EDGES; mechanism->is_acyclic && table <= WEIGHTED; table++)
        remove_cycles(model->tables[table].given);
    model_add_rules(model, mechanism->shape);
    model_query_all(model);
    return model;
}

static bool agrees_everywhere(GRand *random, const char *command, const char *expected)
{
    static const char *const ways[] = {"-n 1 -t 6 --shards 3", "-n 3", "-n 2 --mode bsp",
                                       "-n 1 -t 2 --mode delta", "-n 2 -t 2 --mode async"};
    bool agrees = true;
    for (size_t way = 0; way < G_N_ELEMENTS(ways); way++)
        agrees &= EXPECT_OUTPUT(run("%s %s", command, ways[way]), expected);
    for (int modes = 0, stops = 0; modes < 2; modes++)
        agrees &= EXPECT_OUTPUT(run_with_stops(random, command, modes, &stops), expected);
    return agrees;
}

static void check_mechanism(const Mechanism *mechanism, int seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)seed);
    g_autoptr(GString) options = g_string_new(NULL);
    Model *model = model_for(mechanism, random);
    const char *expected = model_results(model);
    for (int draws = 1; !expected && draws < MOST_DRAWS; draws++) {
        model_free(model);
        model = model_for(mechanism, random);
        expected = model_results(model);
    }
    const char *program = model_program(model, random, options);
    model_free(model);
    if (!EXPECT(expected, "too large for the evaluator: %s", mechanism->shape))
        return;
    const char *path = scratch_file("state.sl", program), *stats = scratch_path("stats.json");
    const char *command = text("S2BSP_CFLAGS='-O0 -Wall -Werror' S2BSP_BATCH_ROWS=9 s2bsp run %s%s",
                               path, options->str);
    if (!EXPECT_OUTPUT(run("%s -n 1 -t 2 --stats %s", command, stats), expected) ||
        !agrees_everywhere(random, command, expected)) {
        EXPECT(false, "seed %d:\n%s", seed, program);
        return;
    }
    const char *signs = text("%s%s", run("s2bsp translate %s", path).out, read_file(stats));
    EXPECT(g_regex_match_simple(mechanism->sign, signs, G_REGEX_DOTALL, 0),
           "seed %d does not reach %s:\n%s", seed, mechanism->sign, program);
}

static void check_mechanisms(const Mechanism *mechanisms)
{
    for (; mechanisms->shape; mechanisms++)
        check_mechanism(mechanisms, setting("S2BSP_TEST_SEED", 1));
}

static void lanes_run_apart_or_together(void)
{
    static const char cells[] = "vrt_lanes\\(.*\"lanes\": [1-9]",
                      vectors[] = "vrt_vector_lanes\\(.*\"lanes\": [1-9]",
                      bits[] = "vrt_bit_lanes\\(.*\"lanes\": [1-9]";
    check_mechanisms((Mechanism[]){{"T3m; Taa0 Na; Tbrd Tare Wabw +dew", vectors, false},
                                   {"T3m; Tbaw Wabw; Tbrd Tare Wbaw +dwe", vectors, false},
                                   {"T3M; Taa0 Na; Tbrd Tare Wabw +dew", vectors, true},
                                   {"T3m; Taa0 Na; Tbrd Tare Wabw Nb +dew", cells, false},
                                   {"T3M; Tbaw Wabw; Tbrd Tare Wabw &dew", cells, false},
                                   {"T3s; Taa1 Na; Tbrn Tarn Eab", cells, true},
                                   {"T3m; Taa0 Na; Tbrd Tare Eab +de1", bits, false},
                                   {"T3m; Tbaw Wabw; Tbrd Tare Eab +de2", bits, false},
                                   {0}});
}

/* The first lanes get a turn, and the others are left to the rest. */
static void groups_of_tables_take_their_lanes_in_turn(void)
{
    static const char turns[] = "_turn_now\", \"recursive\": true[^}]*\"messages\": [1-9].*"
                                "_rest\", \"recursive\": true[^}]*\"messages\": [1-9]";
    check_mechanisms((Mechanism[]){
        {"T3m U3s V2s; Taa0 Na; Tbrd Tare Eab +de1; Uaa1 Na; Ubrn Uarn Tard Eab Tbre +fd1 =ef; "
         "Van Uarn ~ar",
         turns, false},
        {"T3m U3m V1M; Taa0 Na; Trbd Trae Wabw +dew; Uabw Wabw; Urbx Uray Eab Trbd +xyd; Vx U__x",
         turns, false},
        {"T3m U3M V2; Taa0 Na; Tbrd Tare Eab +de1; Uard Tard; Uarx Ubrx Eab Tard Tbre <de; "
         "Vrs Tard Tasd",
         turns, false},
        {0}});
}

static void acyclic_tables_run_in_dependency_order(void)
{
    static const char in_order[] = "\"rows_in_order\": [1-9]";
    check_mechanisms((Mechanism[]){{"T2M; Ta0 Na; Tbd Tae Wabw +dew", in_order, true},
                                   {"T2s; Ta1 Na; Tbn Tan Eab", in_order, true},
                                   {"T2s; Ta1 Ea_; Tbn Tan Eab +ca0 <cb", in_order, false},
                                   {0}});
}

static void totals_under_thresholds_rise_by_increments(void)
{
    check_mechanisms(
        (Mechanism[]){{"T1 U2s; Ta Na <a5; Ub1 Ta Eab; Tb Ubn <1n", "VRT_TALLY", false},
                      {"T2 U3s; Taa Na; Uacw Tab Wbcw; Tac Uacn <4n", "VRT_TALLY", false},
                      {"T1 U2s; Ta Na <a9; Uc1 Ta Tb Eac Ebc; Tb Ubn <2n", "_matches", false},
                      {"T1 U2c; Ta Na <a5; Uba Ta Eab; Tb Ubn <1n", "VRT_TALLY", false},
                      {0}});
}

static void sums_are_gathered_and_only_the_best_rows_held(void)
{
    check_mechanisms((Mechanism[]){{"T3s; Tab1 Eam Emb", "vrt_gather(_from)?\\(", false},
                                   {"T3s; Tabx Wamv Wmbw *xvw", "vrt_gather(_from)?\\(", false},
                                   {"T3r; Ta2c Eab Ebc", "vrt_keep_best\\(", false},
                                   {0}});
}

CU_TestInfo state_tests[] = {TEST(lanes_run_apart_or_together),
                             TEST(groups_of_tables_take_their_lanes_in_turn),
                             TEST(acyclic_tables_run_in_dependency_order),
                             TEST(totals_under_thresholds_rise_by_increments),
                             TEST(sums_are_gathered_and_only_the_best_rows_held),
                             CU_TEST_INFO_NULL};
