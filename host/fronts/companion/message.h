// A line of Companion's Satellite API: COMMAND WORD KEY=value KEY="a value" …
#ifndef IK_FRONTS_COMPANION_MESSAGE_H
#define IK_FRONTS_COMPANION_MESSAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MOST_FIELDS = 32 };

struct message {
    const char *command;
    const char *rest; // Of a PING, which has no fields.
    struct {
        const char *name, *value; // A bare word's value is empty.
    } fields[MOST_FIELDS];
    size_t field_count;
};

// Splits the line in place. Any line is some message.
void message_parse(struct message *message, char *line);

// NULL if it is absent.
const char *message_field(const struct message *message, const char *name);
// -1 unless it is a whole number up to `most`. "true" and "false" count as 1 and 0.
long message_number(const struct message *message, const char *name, long most);
// The number of bytes, or -1 if it is absent, not base64, or too long.
int message_bytes(const struct message *message, const char *name, uint8_t *bytes, int room);

#endif
