#include "base/url.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LETTERS_AND_DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
#define HIDDEN "..."

bool ik_looks_like_url(const char *text)
{
    size_t length = strspn(text, LETTERS_AND_DIGITS);
    return length > 1 && strncmp(text + length, "://", 3) == 0;
}

// Returns the length of HOST or HOST:PORT, or 0 if the text begins with anything else. A port that
// is not a number may be the password of a URL that has been cut short.
static size_t length_of_address(const char *text)
{
    size_t length = text[0] == '[' ? strspn(text, "[]:abcdefABCDEF0123456789")
                                   : strspn(text, LETTERS_AND_DIGITS "._-");
    if (text[length] == ':')
        length += 1 + strspn(text + length + 1, "0123456789");
    return !text[length] || strchr("/?#", text[length]) ? length : 0;
}

// People do not escape their passwords, so the host is what follows the last @. If other
// punctuation comes before that, the @ may instead be in the path or in a password of the query,
// and no part can be trusted.
void ik_name_url(const char *url, char *name, size_t size)
{
    const char *slash = strstr(url, ":/") + 1, *after_scheme = slash + (slash[1] == '/' ? 2 : 1);
    const char *at = strrchr(after_scheme, '@');
    const char *host = at ? at + 1 : after_scheme;
    bool is_ambiguous = at && strcspn(after_scheme, "/?#=") < (size_t)(at - after_scheme);
    size_t shown = is_ambiguous ? 0 : length_of_address(host);

    size_t path = strspn(host + shown, LETTERS_AND_DIGITS "/._-");
    bool has_plain_path = !host[shown + path] || host[shown + path] == '?';
    bool hides_path = host[shown] == '/' && (!has_plain_path || strncasecmp(url, "rtmp", 4) == 0);
    if (shown > 0 && host[shown] == '/')
        shown += hides_path ? 1 : path;
    snprintf(name, size, "%.*s%.*s%s", (int)(after_scheme - url), url, (int)shown, host,
             hides_path || (shown == 0 && *host) ? HIDDEN : "");
}

// `slash` is the first after the scheme. A password may hold spaces, so a URL whose port is not a
// number runs on to the word with the next @.
static char *end_of_url(char *slash)
{
    char *start = slash + strspn(slash, "/"), *end = slash + strcspn(slash, " ");
    char *colon = start + strcspn(start, ":@/ "), *at = strchr(start, '@');
    if (*colon == ':' && at && at > end &&
        !strchr(" /", colon[1 + strspn(colon + 1, "0123456789:;,")]))
        end = at + strcspn(at, " ");
    // Punctuation at the end of the word belongs to the sentence.
    while (strchr("\":;,", end[-1]))
        end--;
    return end;
}

void ik_hide_passwords(char *text, size_t size)
{
    for (char *mark = text; (mark = strstr(mark, ":/")); mark += strnlen(mark, 2)) {
        char *url = mark, *end = end_of_url(mark + 1);
        // With one slash it is a path, unless it has a password: paths lose the second slash.
        if (mark[2] != '/' && mark + strcspn(mark, "@?") >= end)
            continue;
        while (url > text && strchr(LETTERS_AND_DIGITS, url[-1]))
            url--;
        char *rest = strdup(end), name[256];
        *end = '\0';
        ik_name_url(url, name, sizeof name);
        snprintf(url, size - (size_t)(url - text), "%s%s", name, rest ? rest : "");
        free(rest);
    }
}
