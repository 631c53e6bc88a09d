/* Answers that the server makes itself, in the form of a query's. */
#ifndef TOOLS_SERVER_OVERVIEW_H
#define TOOLS_SERVER_OVERVIEW_H

#include <glib.h>

/* A row for each table: its name, its columns, where its rows come from, and their number if known.
 */
void overview_send_tables(void);

/* A row for each table and constant: its kind and its name. It needs no worker. */
void overview_send_names(void);

/* A row for each line. */
void overview_send_lines(const char *title, const char *text);

/* The tables that the statements declare, derive and read, as often as they do. */
void overview_send_outline(const GPtrArray *statements);

/* `cells` are texts, row by row. */
void overview_send_cells(const char *title, const char *const *names, const GPtrArray *cells);

#endif
