# The rules of `make test-compat`. Each release is built from git history, in a folder of its own.

RELEASES := $(shell sed '/^\#/d' tests/compat/releases)
COMPAT_CHECKS := $(addprefix build/tests/compat/,abi gateware panel-files commands options \
                                                routes service python)
COMPAT_PROGRAMS := $(foreach release,$(RELEASES),$(addprefix build/compat/$(release)/,drive describe))

build/compat/%/built:
	@git cat-file -e '$*^{commit}' || \
	    { echo "Release $* is not in this clone: run git fetch --unshallow." >&2; false; }
	@echo "RELEASE $*"
	@rm -rf $(@D) && mkdir -p $(@D) && git archive $* | tar -x -C $(@D)
	@$(MAKE) -C $(@D) programs >$(@D)/make.log 2>&1 || { tail $(@D)/make.log; false; }
	@touch $@

# These programs are built against the release, as a user's program was. They have no rpath, so each
# check chooses the libraries that they run on.
AGAINST_RELEASE = $(CC) $(LANGUAGE) -I$(@D)/host/include -Ihost -I. $(filter %.c,$^) \
                  -L$(@D)/build -licekeys-media -licekeys -lcmocka -o $@
COMPAT_SUPPORT := tests/support/pictures.c tests/support/testing.c
build/compat/%/drive: tests/compat/drive.c $(COMPAT_SUPPORT) build/compat/%/built
	@$(AGAINST_RELEASE) $(TEST_DEFINES)
build/compat/%/describe: tests/compat/describe.c $(COMPAT_SUPPORT) build/compat/%/built
	@$(AGAINST_RELEASE) $(TEST_DEFINES)

$(COMPAT_CHECKS): | programs $(COMPAT_PROGRAMS)

.PHONY: run-compat
run-compat: $(COMPAT_CHECKS)
	@scripts/run-tests $^
