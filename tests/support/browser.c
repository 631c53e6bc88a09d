/* Speaks the DevTools protocol over descriptors 3 and 4: JSON messages that each end in a NUL.
 * Text crosses percent-encoded, so that neither side of this file needs to know JSON's escapes. */
#include "tests/support/browser.h"

#include "tests/support/test.h"

#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { REPLY_MILLISECONDS = 90 * 1000, EXIT_TRIES = 100 };

struct Browser {
    GPid pid;
    int socket, last_id;
    bool broken;
    const char *session;
};

/* The next message, or NULL. */
static char *receive(Browser *browser)
{
    g_autoptr(GString) message = g_string_new("");
    for (char byte; !browser->broken; g_string_append_c(message, byte)) {
        struct pollfd ready = {browser->socket, POLLIN, 0};
        if (poll(&ready, 1, REPLY_MILLISECONDS) != 1 || read(browser->socket, &byte, 1) != 1) {
            browser->broken = !EXPECT(false, "Chromium has ended or does not answer");
            break;
        }
        if (byte)
            continue;
        EXPECT(!strstr(message->str, "\"Runtime.exceptionThrown\""), "%s", message->str);
        return text("%s", message->str);
    }
    return NULL;
}

/* The first message that contains `part`, or an empty one. */
static const char *await(Browser *browser, const char *part)
{
    for (const char *message; (message = receive(browser));)
        if (strstr(message, part))
            return message;
    return "";
}

static void post(Browser *browser, const char *method, const char *parameters)
{
    const char *message =
        text("{\"id\":%d,\"method\":\"%s\",\"params\":{%s}%s}", ++browser->last_id, method,
             parameters, browser->session ? text(",\"sessionId\":\"%s\"", browser->session) : "");
    send(browser->socket, message, strlen(message) + 1, MSG_NOSIGNAL);
}

static const char *call(Browser *browser, const char *method, const char *parameters)
{
    post(browser, method, parameters);
    const char *reply = await(browser, text("{\"id\":%d,", browser->last_id));
    EXPECT(!strstr(reply, "\"error\":{") && !strstr(reply, "\"exceptionDetails\""), "%s: %s",
           method, reply);
    return reply;
}

static char *string_field(const char *reply, const char *name)
{
    const char *opening = text("\"%s\":\"", name), *at = strstr(reply, opening);
    at = at ? at + strlen(opening) : "";
    return text("%.*s", (int)strcspn(at, "\""), at);
}

/* JavaScript for the string. */
static const char *quoted(const char *string)
{
    return text("decodeURIComponent('%s')", keep(g_uri_escape_string(string, NULL, FALSE)));
}

static void lead_group(void *unused)
{
    (void)unused;
    setpgid(0, 0);
}

static bool spawn(Browser *browser, int socket)
{
    static int profiles;
    const char *profile = scratch_path(text("chromium-%d", profiles++));
    const char *command[] = {"chromium",
                             "--headless",
                             "--disable-gpu",
                             "--disable-quic",
                             "--no-first-run",
                             "--disable-background-networking",
                             "--disable-component-update",
                             "--disable-sync",
                             "--remote-debugging-pipe",
                             "--window-size=1500,1100",
                             text("--user-data-dir=%s", profile),
                             geteuid() == 0 ? "--no-sandbox" : NULL,
                             NULL};
    g_autoptr(GError) error = NULL;
    int other = dup(socket);
    g_spawn_async_with_pipes_and_fds(NULL, command, NULL,
                                     G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                                         G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL,
                                     lead_group, NULL, -1, -1, -1, (int[]){socket, other},
                                     (int[]){3, 4}, 2, &browser->pid, NULL, NULL, NULL, &error);
    close(other);
    return EXPECT(!error, "%s", error ? error->message : "");
}

Browser *browser_start(void)
{
    Browser *browser = g_new0(Browser, 1);
    int ends[2] = {-1, -1};
    socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends);
    browser->socket = ends[0];
    browser->broken = !spawn(browser, ends[1]);
    close(ends[1]);
    const char *target =
        string_field(call(browser, "Target.createTarget", "\"url\":\"about:blank\""), "targetId");
    browser->session = string_field(call(browser, "Target.attachToTarget",
                                         text("\"targetId\":\"%s\",\"flatten\":true", target)),
                                    "sessionId");
    call(browser, "Runtime.enable", "");
    return browser;
}

void browser_stop(Browser *browser)
{
    browser->session = NULL;
    post(browser, "Browser.close", "");
    for (int tries = 0; browser->pid && waitpid(browser->pid, NULL, WNOHANG) == 0; tries++) {
        if (tries == EXIT_TRIES)
            kill(-browser->pid, SIGKILL);
        g_usleep(G_USEC_PER_SEC / 10);
    }
    close(browser->socket);
    g_free(browser);
}

char *browser_eval(Browser *browser, const char *expression)
{
    const char *reply =
        call(browser, "Runtime.evaluate",
             text("\"expression\":\"encodeURIComponent(eval(%s))\"", quoted(expression)));
    return keep(g_uri_unescape_string(string_field(reply, "value"), NULL));
}

/* Navigation is answered once the new document has replaced the old. */
void browser_open(Browser *browser, const char *path)
{
    const char *address =
        keep(g_filename_to_uri(keep(g_canonicalize_filename(path, NULL)), NULL, NULL));
    const char *reply = call(browser, "Page.navigate", text("\"url\":\"%s\"", address));
    EXPECT(!strstr(reply, "errorText"), "%s: %s", path, reply);
    call(browser, "Runtime.evaluate",
         "\"awaitPromise\":true,\"expression\":\"new Promise(done => document.readyState == "
         "'complete' ? done() : addEventListener('load', () => done()))\"");
}

char *browser_text(Browser *browser, const char *selector)
{
    return browser_eval(
        browser, text("[...document.querySelectorAll(%s)].map(e => e.textContent).join('; ')",
                      quoted(selector)));
}

void browser_click(Browser *browser, const char *selector)
{
    const char *place = browser_eval(
        browser, text("const e = document.querySelector(%s); e.scrollIntoView({block: 'center'});"
                      "const r = e.getBoundingClientRect();"
                      "`\"x\":${r.x + r.width / 2},\"y\":${r.y + r.height / 2}`",
                      quoted(selector)));
    for (int up = 0; up < 2; up++)
        call(browser, "Input.dispatchMouseEvent",
             text("\"type\":\"mouse%s\",\"button\":\"left\",\"clickCount\":1,%s",
                  up ? "Released" : "Pressed", place));
}

void browser_press(Browser *browser, const char *key)
{
    for (int up = 0; up < 2; up++)
        call(browser, "Input.dispatchKeyEvent",
             text("\"type\":\"key%s\",\"key\":\"%s\"", up ? "Up" : "Down", key));
}

void expect_text_at(const char *file, int line, Browser *browser, const char *selector,
                    const char *expected)
{
    const char *shown = browser_text(browser, selector);
    expect_at(file, line, g_str_equal(shown, expected), "%s shows\n  %s\nand not\n  %s", selector,
              shown, expected);
}
