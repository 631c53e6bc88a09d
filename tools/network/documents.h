/* XPath over a folder with an XML document per node. Nothing outside a document is ever read. */
#ifndef TOOLS_NETWORK_DOCUMENTS_H
#define TOOLS_NETWORK_DOCUMENTS_H

#include <stdbool.h>

/* Before threads start. Stops the run if the folder cannot be read. */
void documents_open(const char *folder);

/* Returns NULL, or what is wrong with the expression. */
const char *documents_check_path(const char *path);

/* False for a node without a document. Stops the run if the document is not XML. */
bool document_satisfies(const char *node, const char *path);

#endif
