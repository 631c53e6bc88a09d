/* The subcommands. Each takes the NULL-terminated words after its name and returns an exit status.
 */
#ifndef TOOLS_CLI_COMMANDS_H
#define TOOLS_CLI_COMMANDS_H

int command_run(char **words);
int command_check(char **words);
int command_translate(char **words);
int command_build(char **words);
int command_explain(char **words);
int command_compare(char **words);
int command_gen(char **words);
int command_network(char **words);
int command_snb(char **words);

#endif
