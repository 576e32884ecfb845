// Fuzzes the splitting and parsing of the pipe's command lines.
#include "base/text.h"
#include "cli/call/options.h"
#include "fronts/common/line_reader.h"
#include "tests/fuzz/fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static struct arguments arguments;
    struct ik_error error = {0};
    char *line = strndup((const char *)data, size);
    const char **words = calloc(most_words_in(line) + 1, sizeof words[0]);
    int count = 0;
    if (split_words(line, words, &count, &error) == ICEKEYS_OK)
        parse_arguments(&arguments, count, words, &error);
    if (strchr(error.text, '\n'))
        abort();
    for (int i = 0; error.status == ICEKEYS_OK && i < arguments.word_count; i++)
        ik_unescape(line + (words[i] - line));
    free(words);
    free(line);
    return 0;
}
