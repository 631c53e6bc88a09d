/* Drives headless Chromium, found on PATH, with real key and mouse events. A call that goes wrong
 * or takes too long fails the test. Returned strings last until the test ends. */
#ifndef TESTS_SUPPORT_BROWSER_H
#define TESTS_SUPPORT_BROWSER_H

typedef struct Browser Browser;

Browser *browser_start(void);
void browser_stop(Browser *browser);

/* Loads a local file, and waits for its scripts. An uncaught error on the page fails the test. */
void browser_open(Browser *browser, const char *path);

/* The value of a JavaScript expression, as text. */
char *browser_eval(Browser *browser, const char *expression);

/* The text of each element that a CSS selector matches, joined by "; ". */
char *browser_text(Browser *browser, const char *selector);

/* Clicks the middle of the first match. */
void browser_click(Browser *browser, const char *selector);

/* `key` is as in a KeyboardEvent, such as "ArrowRight". */
void browser_press(Browser *browser, const char *key);

#define EXPECT_TEXT(browser, selector, expected) \
    expect_text_at(__FILE__, __LINE__, browser, selector, expected)
void expect_text_at(const char *file, int line, Browser *browser, const char *selector,
                    const char *expected);

#endif
