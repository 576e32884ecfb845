// Embeds a file in the program, as the bytes from NAME up to NAME_end. The path is relative to
// where the compiler runs.
#ifndef IK_BASE_EMBED_H
#define IK_BASE_EMBED_H

#define IK_EMBED(name, path)                                                                      \
    __asm__(".pushsection .rodata\n.hidden " #name ", " #name "_end\n" #name ":\n.incbin \"" path \
            "\"\n" #name "_end:\n.popsection\n");                                                 \
    extern const unsigned char(name)[], name##_end[]

#endif
