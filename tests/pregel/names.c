/* Each vertex sends its name to its neighbours, and they answer by name with their degree. */
#include <s2bsp_pregel.h>
#include <string.h>

static PregelOutput heard;
static const char *mute;

static void setup(void)
{
    pregel_edge_input("Edge(String s, String t)", PREGEL_DIRECTED);
    mute = pregel_string_constant("mute", "");
    heard = pregel_output("Heard(String v, long answers, long degrees)");
}

static void compute(PregelVertex *vertex)
{
    const char *name = pregel_name(vertex->id);
    int64_t degree = (int64_t)vertex->edge_count, degrees = 0;
    if (pregel_superstep() == 0) {
        pregel_send_to_all(vertex, name, strlen(name) + 1);
    } else if (pregel_superstep() == 1 && strcmp(name, mute) != 0) {
        PREGEL_EACH_MESSAGE (char, asker, vertex)
            pregel_send(pregel_id(asker), &degree, 1);
    } else if (pregel_superstep() == 2) {
        PREGEL_EACH_MESSAGE (int64_t, answer, vertex)
            degrees += *answer;
        pregel_write(heard, name, vertex->message_count, degrees);
    }
    pregel_vote_to_halt(vertex);
}

int main(int argc, char **argv)
{
    PregelProgram program = {.setup = setup, .compute = compute};
    return pregel_run(argc, argv, &program);
}
