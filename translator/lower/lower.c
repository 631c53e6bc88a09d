#include "translator/lower/lower.h"

void lower_program(Program *program)
{
    lower_aggregates(program);
    lower_rounds(program);
    lower_thresholds(program);
    lower_ranks(program);
}
