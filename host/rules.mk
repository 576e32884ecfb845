# The library, the command and the examples. Objects under build/san are for the tests.

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
            -Wformat=2 -Wundef -Wcast-qual
# A newer compiler finds new warnings, and those must not stop a user's build. CI sets WERROR=1.
FATAL_WARNINGS := $(if $(filter 1,$(WERROR)),-Werror)
SANITIZE := -O1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

MEDIA_PACKAGES := libavformat libavcodec libswscale libavutil freetype2 libutf8proc inih \
                  librsvg-2.0 gdk-pixbuf-2.0 libwebp libwebpdemux libheif harfbuzz fribidi
CLI_PACKAGES := $(MEDIA_PACKAGES) libpng json-c libmicrohttpd liblo
headers_of = $(patsubst -I%,-isystem %,$(shell pkg-config --cflags $(1) 2>/dev/null))
libraries_of = $(shell pkg-config --libs $(1))

LANGUAGE := -std=c11 -D_GNU_SOURCE -pthread
INCLUDES := -Ihost/include -Ihost -I. -Ibuild \
            $(call headers_of,libftdi1) $(call headers_of,$(CLI_PACKAGES))
COMPILE = $(CC) $(LANGUAGE) $(INCLUDES) $(CPPFLAGS) $(WARNINGS) $(FATAL_WARNINGS) \
          -fPIC -fvisibility=hidden $(CFLAGS) -MMD -MP

sources_in = $(sort $(shell find $(1) -name '*.c'))
BASE_SOURCES := $(call sources_in,host/base)
LIB_SOURCES := $(BASE_SOURCES) $(call sources_in,host/lib)
MEDIA_SOURCES := $(call sources_in,host/style host/media)
CLI_SOURCES := $(call sources_in,host/console host/fronts host/cli)
EXAMPLES := $(patsubst host/%.c,build/%,$(wildcard host/examples/*.c))

objects_of = $(patsubst %.c,build/obj/%.o,$(1))
sanitized_objects_of = $(patsubst %.c,build/san/%.o,$(1))

LIB_LIBS = $(call libraries_of,libftdi1) -pthread
MEDIA_LIBS = $(call libraries_of,$(MEDIA_PACKAGES)) -lm
CLI_LIBS = $(call libraries_of,$(CLI_PACKAGES)) $(LIB_LIBS) -lm

.PHONY: programs FORCE
programs: build/icekeys build/icekeys-sim lib build/libicekeys-media.a build/libicekeys-media.so \
          $(EXAMPLES) build/examples/icekeys-sim
lib: build/libicekeys.a build/libicekeys.so

build/generated/protocol.h: hdl/core/protocol.vh scripts/protocol-header
	@mkdir -p $(@D)
	@scripts/protocol-header $< >$@

# Where the library looks for the virtual board. It is rewritten only when it changes.
PATHS = printf '\#define IK_%s_DIRECTORY "%s"\n' SIM '$(LIBEXECDIR)' BUILD '$(CURDIR)/build'
build/generated/paths.h: FORCE
	@mkdir -p $(@D)
	@$(PATHS) | cmp -s - $@ || $(PATHS) >$@
build/obj/host/lib/usb/sim_client.o build/san/host/lib/usb/sim_client.o: build/generated/paths.h
FORCE:

build/obj/%.o: %.c | build/generated/protocol.h
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(COMPILE) -c $< -o $@

build/san/%.o: %.c | build/generated/protocol.h
	@mkdir -p $(@D)
	@echo "CC $< (sanitized)"
	@$(COMPILE) $(SANITIZE) -c $< -o $@

# Debian's bitmap fonts that are built in. docs/labels.md has their licences.
X11 := /usr/share/fonts/X11
FONTS := $(patsubst %,build/fonts/%.pcf,$(shell grep -oP '^ +FONT.\K\w+' host/media/text/fonts.c))
unpack_font = @mkdir -p $(@D) && zcat $(X11)/$(1).pcf.gz >$@
build/fonts/%_75dpi.pcf: ; $(call unpack_font,75dpi/$*)
build/fonts/%_100dpi.pcf: ; $(call unpack_font,100dpi/$*)
build/fonts/terminus%.pcf: ; $(call unpack_font,misc/ter-u$*b_unicode)
build/fonts/%.pcf: ; $(call unpack_font,misc/$*)
build/obj/host/media/text/fonts.o build/san/host/media/text/fonts.o: $(FONTS)
build/obj/host/fronts/web/routes.o build/san/host/fronts/web/routes.o: $(wildcard sim/viewer/*)

build/libicekeys.a: $(call objects_of,$(LIB_SOURCES))
build/libicekeys-media.a: $(call objects_of,$(MEDIA_SOURCES))
build/libicekeys.a build/libicekeys-media.a:
	@echo "AR $@"
	@rm -f $@
	@$(AR) rcs $@ $^

# The number changes only if a program built against an earlier release would break.
ABI := 1
LINK_SHARED = $(CC) -shared -Wl,--no-undefined,-soname,$(@F) $(LDFLAGS) $^

build/libicekeys.so.$(ABI): $(call objects_of,$(LIB_SOURCES))
	@echo "LD $@"
	@$(LINK_SHARED) $(LIB_LIBS) -o $@

# A program that calls only this library does not name libicekeys, so this one looks beside itself.
build/libicekeys-media.so.$(ABI): $(call objects_of,$(MEDIA_SOURCES) $(BASE_SOURCES)) \
                                  build/libicekeys.so.$(ABI)
	@echo "LD $@"
	@$(LINK_SHARED) $(MEDIA_LIBS) -Wl,--enable-new-dtags,-rpath,'$$ORIGIN' -o $@

build/%.so: build/%.so.$(ABI)
	@ln -sf $(<F) $@

build/icekeys: $(call objects_of,$(CLI_SOURCES)) build/libicekeys-media.a build/libicekeys.a
	@echo "LD $@"
	@$(CC) $(LDFLAGS) $^ $(CLI_LIBS) -o $@

# So that an example finds the virtual board beside itself.
build/examples/icekeys-sim: build/icekeys-sim
	@mkdir -p $(@D)
	@ln -sf ../icekeys-sim $@

build/examples/%: build/obj/host/examples/%.o build/libicekeys-media.a build/libicekeys.a
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(CC) $(LDFLAGS) $^ $(MEDIA_LIBS) $(LIB_LIBS) -o $@
