#include "fronts/companion/message.h"

#include <libavutil/base64.h>
#include <stdlib.h>
#include <string.h>

static char *cut_at(char *end)
{
    bool more = *end != '\0';
    *end = '\0';
    return end + more;
}

// The server does not escape quotes, so a quote closes a value only before a space or the end of
// the line.
static char *closing_quote(char *value)
{
    char *quote = strchrnul(value, '"');
    while (quote[0] && quote[1] && quote[1] != ' ')
        quote = strchrnul(quote + 1, '"');
    return quote;
}

void message_parse(struct message *message, char *line)
{
    *strchrnul(line, '\r') = '\0';
    *message = (struct message){.command = line};
    message->rest = line = cut_at(strchrnul(line, ' '));
    if (strcmp(message->command, "PING") == 0)
        return;

    while (*(line += strspn(line, " ")) && message->field_count < MOST_FIELDS) {
        char *end = line + strcspn(line, " ="), *value = end;
        message->fields[message->field_count].name = line;
        if (*end == '=') {
            value = cut_at(end);
            bool quoted = *value == '"';
            value += quoted;
            end = quoted ? closing_quote(value) : strchrnul(value, ' ');
        }
        message->fields[message->field_count++].value = value;
        line = cut_at(end);
    }
}

const char *message_field(const struct message *message, const char *name)
{
    for (size_t i = 0; i < message->field_count; i++)
        if (strcmp(message->fields[i].name, name) == 0)
            return message->fields[i].value;
    return NULL;
}

long message_number(const struct message *message, const char *name, long most)
{
    const char *text = message_field(message, name);
    if (!text)
        return -1;
    if (strcmp(text, "true") == 0 || strcmp(text, "false") == 0)
        return text[0] == 't';
    char *end = NULL;
    long number = strtol(text, &end, 10);
    return end == text || *end || number < 0 || number > most ? -1 : number;
}

int message_bytes(const struct message *message, const char *name, uint8_t *bytes, int room)
{
    const char *text = message_field(message, name);
    if (!text || strlen(text) >= AV_BASE64_SIZE((size_t)room) ||
        strcspn(text, "=") * 3 / 4 > (size_t)room)
        return -1;
    int count = av_base64_decode(bytes, text, room);
    return count < 0 ? -1 : count;
}
