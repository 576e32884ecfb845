// Lets SIGINT, SIGTERM and SIGHUP end the program cleanly. A second signal, more than half a second
// after the first, ends it at once.
#ifndef IK_CONSOLE_SIGNALS_H
#define IK_CONSOLE_SIGNALS_H

#include <stdbool.h>

void catch_signals(void);
bool was_interrupted(void);

#endif
