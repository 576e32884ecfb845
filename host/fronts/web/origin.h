// Tells the page's own requests from those of another site's page, which can send requests here
// directly, or by a name that resolves to the loopback address.
#ifndef IK_FRONTS_WEB_ORIGIN_H
#define IK_FRONTS_WEB_ORIGIN_H

#include <stdbool.h>

// `host` and `origin` are the request's headers of those names, or NULL if it lacks them. `port`
// is the one that the server listens on.
bool is_own_origin(const char *host, const char *origin, unsigned port);

#endif
