#include "fronts/web/origin.h"

#include "base/util.h"

#include <stdio.h>
#include <strings.h>

// Clients leave this port out of their headers.
enum { DEFAULT_HTTP_PORT = 80 };

static bool names_us(const char *header, const char *scheme, unsigned port)
{
    static const char *const hosts[] = {"127.0.0.1", "localhost"};
    for (size_t i = 0; i < IK_COUNT(hosts); i++) {
        char bare[32], with_port[48];
        snprintf(bare, sizeof bare, "%s%s", scheme, hosts[i]);
        snprintf(with_port, sizeof with_port, "%s:%u", bare, port);
        if (strcasecmp(header, with_port) == 0 ||
            (port == DEFAULT_HTTP_PORT && strcasecmp(header, bare) == 0))
            return true;
    }
    return false;
}

bool is_own_origin(const char *host, const char *origin, unsigned port)
{
    return host && names_us(host, "", port) && (!origin || names_us(origin, "http://", port));
}
