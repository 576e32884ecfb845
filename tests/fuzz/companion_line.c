// Fuzzes the parser of Companion's messages.
#include "fronts/companion/message.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *line = strndup((const char *)data, size);
    struct message message;
    message_parse(&message, line);
    for (size_t i = 0; i < message.field_count; i++) {
        uint8_t bytes[10];
        const char *name = message.fields[i].name;
        if (message_number(&message, name, 100) > 100 ||
            message_bytes(&message, name, bytes, sizeof bytes) > (int)sizeof bytes)
            abort();
    }
    free(line);
    return 0;
}
