// Fuzzes the parsers of Raw Panel's requests, texts and pictures.
#include "fronts/raw_panel/parts.h"
#include "fronts/raw_panel/readout.h"
#include "tests/fuzz/fuzz.h"

static void take(const struct request *request, struct parts *parts)
{
    long key = 0;
    for (const char *list = request->components; list && next_key_of(&list, &key);)
        if (key < -1)
            abort();
    if (request->type == REQUEST_TEXT) {
        struct readout readout;
        readout_parse(&readout, request->value);
        if (!(readout.options.level >= 0 && readout.options.level <= 1))
            abort();
    }
    if (request->type >= REQUEST_MONO_PICTURE && parts_add(parts, request) == PICTURE_COMPLETE) {
        free(parts_unpack(parts).rgb);
        parts_clear(parts);
    }
    if (parts->expected > 2 * (size_t)MOST_PIXELS)
        abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct parts parts = {.bytes = NULL};
    char *lines = strndup((const char *)data, size);
    for (char *rest = lines; rest;) {
        // Copy the line, so that the sanitizer detects a read past its end.
        char *line = strdup(strsep(&rest, "\n"));
        const struct request request = request_parse(line);
        take(&request, &parts);
        free(line);
    }
    parts_clear(&parts);
    free(lines);
    return 0;
}
