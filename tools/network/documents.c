#include "tools/network/documents.h"

#include "vertex_rt/extension.h"
#include "vertex_rt/s2bsp.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <libxml/parser.h>
#include <libxml/xpath.h>
#include <unistd.h>

/* From a node's name to its file. Looking names up here keeps them from being taken as paths. */
static GHashTable *files;

static xmlParserInputPtr refuse_entity(const char *url, const char *id, xmlParserCtxtPtr context)
{
    (void)url, (void)id, (void)context;
    return NULL;
}

static void ignore_message(void *context, const char *format, ...)
{
    (void)context, (void)format;
}

void documents_open(const char *folder)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    if (!entries)
        vrt_fail(folder, "cannot read it as a folder of documents: %s", g_strerror(errno));
    files = g_hash_table_new(g_str_hash, g_str_equal);
    for (const char *name; (name = g_dir_read_name(entries));)
        if (strlen(name) > strlen(".xml") &&
            !g_ascii_strcasecmp(name + strlen(name) - strlen(".xml"), ".xml"))
            g_hash_table_insert(files, g_strndup(name, strlen(name) - strlen(".xml")),
                                g_build_filename(folder, name, NULL));
    GHashTableIter each;
    void *file;
    for (g_hash_table_iter_init(&each, files); g_hash_table_iter_next(&each, NULL, &file);)
        vrt_reads_file(file, "a document");
    if (!g_hash_table_size(files))
        vrt_fail(folder, "it has no documents, which are named like NODE.xml");
    xmlInitParser();
    xmlSetExternalEntityLoader(refuse_entity);
}

/* Returns -1 if the expression cannot be evaluated. */
static int evaluate(xmlDoc *document, const char *path)
{
    xmlSetGenericErrorFunc(NULL, ignore_message);
    xmlXPathContext *context = xmlXPathNewContext(document);
    if (!context)
        return -1;
    context->node = (xmlNode *)document;
    xmlXPathObject *value = xmlXPathEval((const xmlChar *)path, context);
    int holds = value ? xmlXPathCastToBoolean(value) : -1;
    xmlXPathFreeObject(value);
    xmlXPathFreeContext(context);
    return holds;
}

static const char *last_problem(void)
{
    const xmlError *error = xmlGetLastError();
    return g_strchomp(g_strdelimit(
        g_strdup(error && error->message ? error->message : "it is wrong"), "\n", ' '));
}

const char *documents_check_path(const char *path)
{
    xmlDoc *empty = xmlNewDoc((const xmlChar *)"1.0");
    int holds = evaluate(empty, path);
    xmlFreeDoc(empty);
    return holds < 0 ? last_problem() : NULL;
}

/* XPath should see what the document means: entities expanded, default attributes filled in, and
 * CDATA as text. libxml2 limits the expansion, and refuse_entity() keeps it from other files. */
static xmlDoc *read_document(const char *file)
{
    int fd = open(file, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        vrt_fail(file, "cannot read it: %s", g_strerror(errno));
    xmlSetGenericErrorFunc(NULL, ignore_message);
    xmlDoc *document = xmlReadFd(fd, NULL, NULL,
                                 XML_PARSE_NOENT | XML_PARSE_DTDATTR | XML_PARSE_NOCDATA |
                                     XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
    close(fd);
    if (!document)
        vrt_fail(
            g_strdup_printf("%s:%d", file, xmlGetLastError() ? MAX(xmlGetLastError()->line, 1) : 1),
            "this is not XML: %s", last_problem());
    return document;
}

bool document_satisfies(const char *node, const char *path)
{
    const char *file = g_hash_table_lookup(files, node);
    if (!file)
        return false;
    xmlDoc *document = read_document(file);
    int holds = evaluate(document, path);
    if (holds < 0)
        vrt_fail(file, "cannot evaluate '%.200s' on it: %s", path, last_problem());
    xmlFreeDoc(document);
    return holds;
}
