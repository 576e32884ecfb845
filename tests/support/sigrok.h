// Reads a trace with sigrok's protocol decoders, which are independent of this project.
#ifndef SIGROK_H
#define SIGROK_H

// What a key of the first port was sent, as hexadecimal bytes with a space after each. For
// ScreenKeys, an 'e' follows each byte that had even parity. It lasts until the next call.
const char *decode_trace(const char *path, const char *family, int key);

// The same without the flush with which an E3 key's start-up must begin.
const char *decode_after_flush(const char *path, const char *family, int key);

#endif
