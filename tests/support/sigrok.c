#include "tests/support/sigrok.h"

#include "tests/support/shell.h"

const char *decode_trace(const char *path, const char *family, int key)
{
    // sigrok gives a shared wire to its first name alone. The UART's ninth bit is the parity.
    bool framed = strcmp(family, "rgb16") == 0 || strcmp(family, "lc24") == 0;
    const char *decoder =
        framed
            ? text_of("uart:rx=key%d_data:baudrate=4000000:data_bits=9 -A uart=rx-data:"
                      "rx-warnings",
                      key)
            : text_of("spi:clk=key0_clk:mosi=key%d_data:cpol=1:cpha=0%s -A spi=mosi-data:warnings",
                      key, strcmp(family, "nkk64x32") == 0 ? ":cs=key0_ss" : "");
    const char *line =
        shell_ok("sigrok-cli -i %s -I vcd:compress=%d -P %s", path, framed ? 20000 : 10, decoder);

    static char bytes[32768];
    size_t used = 0;
    bytes[0] = '\0';
    for (char *end = NULL; (line = strstr(line, ": ")); line = end) {
        unsigned value = (unsigned)strtoul(line + 2, &end, 16);
        require(*end == '\n' && used < sizeof bytes - 8, "sigrok says%.60s", line);
        used += snprintf(bytes + used, sizeof bytes - used, "%02X%s ", value & 0xFF,
                         framed && !__builtin_parity(value) ? "e" : "");
    }
    return bytes;
}

const char *decode_after_flush(const char *path, const char *family, int key)
{
    const char *bytes = decode_trace(path, family, key);
    bool is_e3 = strcmp(family, "sb6432") == 0 || strcmp(family, "sd3624") == 0;
    for (int round = 0; round < 74 && is_e3; round++, bytes += 12)
        require(strncmp(bytes, "FF FF FF 43 ", 12) == 0, "the flush goes on with %.12s", bytes);
    return bytes;
}
