# Installing. The bitstreams are installed if they have been built.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
LIBEXECDIR ?= $(PREFIX)/libexec/icekeys
PYTHONDIR ?= $(shell scripts/python-folder '$(PREFIX)')
SHARE := $(PREFIX)/share
BITSTREAMS ?= $(wildcard $(BOARDS:%=build/%.bin))

# These paths are written into pkg-config, CMake and Python files, which would each quote differently.
is_plain_path = $(shell LC_ALL=C expr '$(subst ',?,$(1))/' : '/[A-Za-z0-9/._+-]*$$' >/dev/null && echo yes)
$(foreach name,PREFIX LIBDIR INCLUDEDIR,$(if $(call is_plain_path,$($(name))),,\
    $(error $(name) must be an absolute path of letters, digits and "/._+-", and not "$($(name))")))

VERSION := $(shell sed -n 's/.*ICEKEYS_VERSION "\(.*\)"/\1/p' host/include/icekeys.h)
UDEV_RULE := $(PREFIX)/lib/udev/rules.d/70-icekeys.rules
UNITS := $(PREFIX)/lib/systemd/system
COMPLETION := $(SHARE)/bash-completion/completions/icekeys
MAN_PAGE := $(SHARE)/man/man1/icekeys.1
CMAKE_PACKAGE := $(LIBDIR)/cmake/icekeys

# The dynamic linker searches only the system's folders, so pkg-config has programs record any other.
SYSTEM_LIBDIRS := /lib% /usr/lib% /usr/local/lib%
comma := ,
RPATH := $(if $(filter $(SYSTEM_LIBDIRS),$(LIBDIR)),, -Wl$(comma)-rpath$(comma)$(LIBDIR))

# $(call install_filled,TEMPLATE,PATH,MORE NAMES)
install_filled = sed $(foreach name,BINDIR LIBDIR INCLUDEDIR VERSION ABI RPATH $(3),-e 's|@$(name)@|$($(name))|') \
                 $(1) | install -D -m 644 /dev/stdin '$(DESTDIR)$(2)'

# $(call install_library,NAME,MORE NAMES)
define install_library
	install -D -m 644 -t '$(DESTDIR)$(LIBDIR)' build/lib$(1).a build/lib$(1).so.$(ABI)
	ln -sf lib$(1).so.$(ABI) '$(DESTDIR)$(LIBDIR)/lib$(1).so'
	install -D -m 644 -t '$(DESTDIR)$(INCLUDEDIR)' host/include/$(subst -,_,$(1)).h
	$(call install_filled,host/system/$(1).pc,$(LIBDIR)/pkgconfig/$(1).pc,$(2))
endef

REFRESH_LINKER = $(if $(DESTDIR),,$(if $(AS_ROOT),,ldconfig))

build/icekeys.1: build/icekeys scripts/man-page host/system/icekeys.1
	@scripts/man-page $< host/system/icekeys.1 >$@

# The built-in fonts ask that their notices go with every copy.
build/font-licences.txt:
	@for package in xfonts-75dpi xfonts-terminus xfonts-base; do \
	    printf '\n==== Fonts from %s\n\n' $$package; cat /usr/share/doc/$$package/copyright; done >$@

.PHONY: install-lib install-all uninstall
install-lib: lib
	$(call install_library,icekeys)
	$(call install_filled,host/system/icekeys-config.cmake,$(CMAKE_PACKAGE)/icekeys-config.cmake)
	$(call install_filled,host/system/icekeys-config-version.cmake,$(CMAKE_PACKAGE)/icekeys-config-version.cmake)
	install -D -m 644 host/system/70-icekeys.rules '$(DESTDIR)$(UDEV_RULE)'
	$(REFRESH_LINKER)

install-all: install-lib programs build/icekeys.1 build/font-licences.txt
	$(call install_library,icekeys-media,MEDIA_LIBS)
	install -D -t '$(DESTDIR)$(BINDIR)' build/icekeys
	install -D -t '$(DESTDIR)$(LIBEXECDIR)' build/icekeys-sim
	$(if $(BITSTREAMS),install -D -m 644 -t '$(DESTDIR)$(SHARE)/icekeys' $(BITSTREAMS))
	install -D -m 644 -t '$(DESTDIR)$(SHARE)/icekeys' host/ft232h.conf
	scripts/install-manual '$(DESTDIR)$(SHARE)/doc/icekeys' '$(INCLUDEDIR)'
	install -m 644 -t '$(DESTDIR)$(SHARE)/doc/icekeys' build/font-licences.txt
	install -D -m 644 -t '$(DESTDIR)$(PYTHONDIR)/icekeys' host/python/icekeys/*.py host/python/icekeys/py.typed
	sed -i 's|^_INSTALLED_IN = ""|_INSTALLED_IN = "$(LIBDIR)"|' '$(DESTDIR)$(PYTHONDIR)/icekeys/_library.py'
	install -D -m 644 build/icekeys.1 '$(DESTDIR)$(MAN_PAGE)'
	install -D -m 644 host/system/completion.bash '$(DESTDIR)$(COMPLETION)'
	$(call install_filled,host/system/icekeys.service,$(UNITS)/icekeys.service)
	$(call install_filled,host/system/icekeys-companion.service,$(UNITS)/icekeys-companion.service)
	$(REFRESH_LINKER)

INSTALLED = $(BINDIR)/icekeys $(LIBEXECDIR)/icekeys-sim $(UDEV_RULE) $(COMPLETION) \
             $(UNITS)/icekeys.service $(UNITS)/icekeys-companion.service \
             $(MAN_PAGE) $(INCLUDEDIR)/icekeys.h $(INCLUDEDIR)/icekeys_media.h \
             $(foreach name,icekeys icekeys-media,$(LIBDIR)/pkgconfig/$(name).pc \
                 $(addprefix $(LIBDIR)/lib$(name),.a .so .so.$(ABI)))

uninstall:
	rm -f $(foreach path,$(INSTALLED),'$(DESTDIR)$(path)')
	rm -rf '$(DESTDIR)$(SHARE)/icekeys' '$(DESTDIR)$(SHARE)/doc/icekeys' \
	    '$(DESTDIR)$(CMAKE_PACKAGE)' '$(DESTDIR)$(PYTHONDIR)/icekeys'
	[ ! -d '$(DESTDIR)$(LIBEXECDIR)' ] || rmdir --ignore-fail-on-non-empty '$(DESTDIR)$(LIBEXECDIR)'
	$(REFRESH_LINKER)
