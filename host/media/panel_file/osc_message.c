#include "media/panel_file/osc_message.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define BLANKS " \t"
#define DIGITS "0123456789"
#define refuse(...) ik_fail(error, ICEKEYS_ERROR_ARGUMENT, __VA_ARGS__)

// Ends the word at `*rest`, and moves on to the next.
static char *take_word(char **rest)
{
    char *word = strsep(rest, BLANKS);
    *rest = *rest ? *rest + strspn(*rest, BLANKS) : strchr(word, '\0');
    return word;
}

static icekeys_status check_address(const char *address, struct ik_error *error)
{
    bool is_sound = address[0] == '/';
    for (const unsigned char *at = (const unsigned char *)address; *at; at++)
        is_sound &= *at > ' ' && *at <= '~' && *at != '#' && *at != '"';
    if (!is_sound || address[strlen(address) - 1] == ',')
        return refuse("\"%s\" is not an OSC address: begin with /, as in /cue/1/start, use only "
                      "ASCII, and put a space before each argument",
                      address);
    return ICEKEYS_OK;
}

// Within the quotes, a backslash protects a quote or another backslash.
static icekeys_status take_quoted(icekeys_osc_argument *argument, char **rest,
                                  struct ik_error *error)
{
    char *from = *rest + 1, *to = *rest;
    *argument = (icekeys_osc_argument){'s', .text = to};
    for (; *from && *from != '"'; from++) {
        from += from[0] == '\\' && (from[1] == '"' || from[1] == '\\');
        *to++ = *from;
    }
    if (!*from)
        return refuse("a string has no closing quote: add one, and note that a ; after a space "
                      "begins a comment");
    if (from[1] && !strchr(BLANKS, from[1]))
        return refuse("\"%s\" follows a closing quote: put a space between arguments", from + 1);
    *to = '\0';
    *rest = from + 1 + strspn(from + 1, BLANKS);
    return ICEKEYS_OK;
}

// The program's locale may have a decimal comma, and must not change what a file means.
static icekeys_status read_number(icekeys_osc_argument *argument, const char *word,
                                  struct ik_error *error)
{
    locale_t plain = newlocale(LC_NUMERIC_MASK, "C", NULL);
    if (!plain)
        return ik_fail_memory(error);
    char *end = NULL;
    double number = strtod_l(word, &end, plain);
    freelocale(plain);
    if (*end || word[strspn(word, DIGITS "+-.eE")])
        return refuse("%s is not a number: write as in 1 or 0.5, or put a string in quotes", word);
    bool is_whole = !strpbrk(word, ".eE");
    if (is_whole ? number < INT32_MIN || number > INT32_MAX : !isfinite((float)number))
        return refuse("%s does not fit in OSC's 32 bits: give a smaller number", word);
    *argument = is_whole ? (icekeys_osc_argument){'i', .integer = (int32_t)number}
                         : (icekeys_osc_argument){'f', .real = (float)number};
    return ICEKEYS_OK;
}

// Word processors replace quotes with curved ones, which are all between U+2018 and U+201F.
static bool begins_with_other_quote(const char *word)
{
    return word[0] == '\'' ||
           (strncmp(word, "\xE2\x80", 2) == 0 && ((unsigned char)word[2] & 0xF8) == 0x98);
}

// A word that is probably a mistake is refused, because the receiver would ignore it in silence.
static icekeys_status read_word(icekeys_osc_argument *argument, const char *word,
                                struct ik_error *error)
{
    if (strspn(word + strspn(word, "+-.,"), DIGITS) > 0)
        return read_number(argument, word, error);
    if (word[0] == '#')
        return refuse("%s would be sent: begin a comment with ;, or put a string in quotes", word);
    if (begins_with_other_quote(word) || strchr(word, '"'))
        return refuse("the quotes in %s make no sense: put straight ones around the whole string, "
                      "as in \"Act 1\"",
                      word);
    if (strcasecmp(word, "true") == 0 || strcasecmp(word, "false") == 0)
        *argument = (icekeys_osc_argument){.type = strcasecmp(word, "true") == 0 ? 'T' : 'F'};
    else
        *argument = (icekeys_osc_argument){'s', .text = word};
    return ICEKEYS_OK;
}

// Many tools write a message with its type letters, as in "/level f 0.5".
static bool begins_with_types(const icekeys_osc_message *message)
{
    const char *first = message->argument_count > 1 ? message->arguments[0].text : NULL;
    first = first ? first + (first[0] == ',') : "";
    return first[0] && !first[strspn(first, "ifs")] && strlen(first) == message->argument_count - 1;
}

icekeys_status ik_osc_message_parse(struct ik_osc_message *message, const char *text,
                                    struct ik_error *error)
{
    icekeys_osc_message *parsed = &message->parsed;
    *parsed = (icekeys_osc_message){.arguments = message->arguments};
    text += strspn(text, BLANKS);
    if (strcasecmp(text, "off") == 0)
        return ICEKEYS_OK;
    if (!text[0])
        return refuse("the message is missing: give one such as /cue/1/start, or off");
    if (strlen(text) > IK_OSC_LONGEST_ENTRY)
        return refuse("the message is too long: use at most %d bytes", IK_OSC_LONGEST_ENTRY);
    char *rest = memcpy(message->words, text, strlen(text) + 1);
    parsed->address = take_word(&rest);
    IK_TRY(check_address(parsed->address, error));

    bool begins_quoted = *rest == '"';
    while (*rest) {
        if (parsed->argument_count == IK_OSC_MOST_ARGUMENTS)
            return refuse("the message has too many arguments: give at most %d",
                          IK_OSC_MOST_ARGUMENTS);
        icekeys_osc_argument *argument = &message->arguments[parsed->argument_count++];
        IK_TRY(*rest == '"' ? take_quoted(argument, &rest, error)
                            : read_word(argument, take_word(&rest), error));
    }
    if (!begins_quoted && begins_with_types(parsed))
        return refuse("%s looks like a list of types: leave it out, since 1 is an int and 1.0 a "
                      "float, or put it in quotes",
                      parsed->arguments[0].text);
    return ICEKEYS_OK;
}
