// Runs icekeys serve or icekeys sim in the background of a test.
#ifndef SERVED_H
#define SERVED_H

#include "tests/support/shell.h"

#define CURL "curl -sS --noproxy '*' "
#define POST CURL "-X POST ${URL}"

// Starts icekeys with these arguments, and waits for its page's address, which goes into $URL.
void start_serving(const char *arguments);
// The same, through a command such as setpriv.
void start_serving_under(const char *wrapper, const char *arguments);
// A test's tear-down. Stops the command, and fails unless its exit status is 0.
int stop_serving(void **state);
#define SERVING(test) cmocka_unit_test_teardown(test, stop_serving)
int served_process(void);
long served_memory_kb(void);

// A member of the page's state, by a jq filter, with a line end.
const char *page_says(const char *filter);
struct picture page_shows(int key);

#endif
