// Builds a file into the program, as NAME up to NAME_end. The path is as the build sees it.
#ifndef IK_BASE_EMBED_H
#define IK_BASE_EMBED_H

#define IK_EMBED(name, path)                                                                      \
    __asm__(".pushsection .rodata\n.hidden " #name ", " #name "_end\n" #name ":\n.incbin \"" path \
            "\"\n" #name "_end:\n.popsection\n");                                                 \
    extern const unsigned char(name)[], name##_end[]

#endif
