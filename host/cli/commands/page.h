// Starts and stops the web page that the sim and serve commands offer.
#ifndef IK_CLI_COMMANDS_PAGE_H
#define IK_CLI_COMMANDS_PAGE_H

#include "cli/call/cli.h"
#include "fronts/web/web.h"

struct page {
    struct web web;
};

// Call page_stop() only if this succeeds.
icekeys_status page_start(struct page *page, struct cli *cli);
void page_print_address(const struct page *page);
void page_stop(struct page *page);

#endif
