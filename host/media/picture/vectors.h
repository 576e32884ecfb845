// Portable 16-byte vectors. The compiler turns them into SSE2 or NEON, or into scalar code where
// there is neither.
#ifndef IK_MEDIA_PICTURE_VECTORS_H
#define IK_MEDIA_PICTURE_VECTORS_H

#include <stdint.h>
#include <string.h>

typedef uint8_t ik_bytes __attribute__((vector_size(16)));
typedef uint16_t ik_words __attribute__((vector_size(16)));
typedef int16_t ik_signed_words __attribute__((vector_size(16)));
typedef int32_t ik_ints __attribute__((vector_size(16)));
typedef float ik_floats __attribute__((vector_size(16)));
enum { IK_FLOATS = 4 }; // The number of floats in a vector.

static inline ik_bytes ik_load_bytes(const void *from)
{
    ik_bytes bytes;
    memcpy(&bytes, from, sizeof bytes);
    return bytes;
}

static inline void ik_store_bytes(void *to, ik_bytes bytes)
{
    memcpy(to, &bytes, sizeof bytes);
}

// `mask` has all or no bits set in each byte.
static inline ik_bytes ik_choose(ik_bytes mask, ik_bytes if_set, ik_bytes if_clear)
{
    return (mask & if_set) | (~mask & if_clear);
}

static inline ik_floats ik_all(float value)
{
    return (ik_floats){value, value, value, value};
}

// GCC does not find the single SSE instruction for these two by itself.
static inline ik_floats ik_least(ik_floats one, ik_floats other)
{
#ifdef __SSE__
    return __builtin_ia32_minps(one, other);
#else
    return (ik_floats)ik_choose((ik_bytes)(one < other), (ik_bytes)one, (ik_bytes)other);
#endif
}

static inline ik_floats ik_most(ik_floats one, ik_floats other)
{
#ifdef __SSE__
    return __builtin_ia32_maxps(one, other);
#else
    return (ik_floats)ik_choose((ik_bytes)(one > other), (ik_bytes)one, (ik_bytes)other);
#endif
}

#endif
