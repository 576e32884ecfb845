// Parses a line of Companion's Satellite API: COMMAND WORD KEY=value KEY="a value" …
#ifndef IK_FRONTS_COMPANION_MESSAGE_H
#define IK_FRONTS_COMPANION_MESSAGE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { MOST_FIELDS = 32 };

struct message {
    const char *command;
    const char *rest; // The text after the command. Only PING needs it, as it has no fields.
    struct {
        const char *name, *value; // A bare word's value is empty.
    } fields[MOST_FIELDS];
    size_t field_count;
};

// Splits the line in place. Parsing never fails.
void message_parse(struct message *message, char *line);

// Returns the field's value, or NULL if the field is absent.
const char *message_field(const struct message *message, const char *name);
// Returns -1 unless the field is a whole number from 0 to `most`. "true" and "false" count as 1 and
// 0.
long message_number(const struct message *message, const char *name, long most);
// Decodes a base64 field. Returns the number of bytes, or -1 if the field is absent, malformed or
// too long.
int message_bytes(const struct message *message, const char *name, uint8_t *bytes, int room);

#endif
