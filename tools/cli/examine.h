/* Tells the translator what the inputs are like, for the rules that follow their input. */
#ifndef TOOLS_CLI_EXAMINE_H
#define TOOLS_CLI_EXAMINE_H

#include "translator/translator.h"
#include "vertex_rt/run/options.h"

/* Makes `translation` follow --ids, and the inputs of `run` unless that is NULL. */
void examine_for(TranslateOptions *translation, const Flags *flags, const Options *run);

#endif
