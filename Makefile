# make          build build/bin/s2bsp
# make demo     install missing packages, build, and run shortest paths on 2 ranks
# make test     likewise, and run the tests
# make test-python    only those of the library, the Python package and Parquet
# make test-cluster   as root, the tests on 4 hosts made of network namespaces
# make bench    time the examples beside a peer; see docs/performance.md
# make lint     clang-format, clang-tidy and flake8; `make strict` is mypy, and warnings as errors
# make layers   check that no layer of the runtime uses a higher one
# make sanitize the C suites under ASan and UBSan; `make fuzz` runs libFuzzer
# make races    the tests of threads under ThreadSanitizer
# make install  under PREFIX and DESTDIR; also `make uninstall` and `make deb`; see docs/install.md

BUILD ?= build
CFLAGS ?= -O2 -g
SANITIZE ?=
JOBS ?= $(shell nproc)
# Debian's, which sees Debian's packages.
PYTHON ?= /usr/bin/python3
FUZZ_SECONDS ?= 60
FUZZ_TARGETS ?= translator readers shell network
ifeq ($(origin CC),default)
CC = gcc
endif

# What compiling and running users' programs takes, and so what an installed copy depends on.
PROGRAM_PACKAGES = gcc libc6-dev libglib2.0-dev zlib1g-dev libzstd-dev libyaml-dev \
                   libopenmpi-dev openmpi-bin
BUILD_PACKAGES = $(PROGRAM_PACKAGES) pkg-config libjson-glib-dev libmetis-dev libxml2-dev \
                 libedit-dev
TEST_PACKAGES = $(BUILD_PACKAGES) libcunit1-dev dpkg-dev graphviz chromium
PYTHON_TEST_PACKAGES = python3-pytest python3-pytest-xdist python3-igraph python3-networkx \
                       python3-scipy python3-pandas python3-nbclient python3-ipykernel \
                       python3-venv python3-pygments vim git graphviz
# The tests of Parquet and Arrow use the libduckdb.so in this package of npm's.
DUCKDB_PACKAGE = @duckdb/node-bindings-linux-x64@2.0.0-r.1
S2BSP_DUCKDB ?= $(abspath $(BUILD))/duckdb/package/libduckdb.so
PYTHON_CODE = tools/python packaging/wheels.py tests/python tools/bench/frames.py
HOST_PACKAGES = iproute2 util-linux mount hostname

WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wstrict-prototypes -Wmissing-prototypes \
           -Wformat=2 -Wundef -Wvla -Wwrite-strings
# Libraries' headers count as system headers, so that their warnings are not ours.
headers_of = $(patsubst -I%,-isystem %,$(shell pkg-config --silence-errors --cflags $(1)))
libs_of = $(shell pkg-config --silence-errors --libs $(1))
GLIB_HEADERS := $(call headers_of,glib-2.0)
MPI_HEADERS := $(call headers_of,ompi-c)
JSON_HEADERS := $(call headers_of,json-glib-1.0)
XML_HEADERS := $(call headers_of,libxml-2.0)
MODULES = glib-2.0 zlib libzstd yaml-0.1 ompi-c
LIBS := $(call libs_of,$(MODULES)) -lm -pthread
# With -fexceptions, a thread that an error ends still runs its g_autofree; see bsp/attempt.h.
LANGUAGE = -std=c11 -fexceptions -D_GNU_SOURCE -I. $(GLIB_HEADERS)
# How s2bsp compiles users' programs.
PROGRAM_TOOLS = -DPROGRAM_CC='"$(CC)"' -DPROGRAM_CFLAGS='"$(SANITIZE)"' \
                -DPROGRAM_LIBS='"-Wl,-S $(LIBS)"' -DPROGRAM_PACKAGES='"$(PROGRAM_PACKAGES)"'

sources_in = $(sort $(shell find $(1) -name '*.c'))
objects_of = $(patsubst %.c,$(BUILD)/obj/%.o,$(1))
RUNTIME = $(call sources_in,bsp vertex_rt)
CLIENT = $(call sources_in,tools/client) vertex_rt/session/message.c vertex_rt/session/protocol.c
TRANSLATOR = $(call sources_in,translator)
COMMAND = $(call sources_in,tools/cli tools/compile tools/compare tools/gen tools/snb)
BENCH = $(call sources_in,tools/bench tools/reference)
TESTS = $(call sources_in,tests/support tests/unit tests/system tests/random tools/reference) \
        tests/main.c
ALL_CODE = $(filter-out tests/releases/%, \
    $(sort $(shell find bsp vertex_rt translator tools tests examples -name '*.[ch]')))

S2BSP = $(BUILD)/bin/s2bsp
NETWORK = $(BUILD)/lib/s2bsp-network
LIBRARY = $(BUILD)/lib/libs2bsp.a
SESSION_LIBRARY = $(BUILD)/lib/libs2bsp_session.so
SERVER = $(BUILD)/lib/s2bsp-server
WORKER = $(BUILD)/lib/s2bsp-worker
SHELL_PROGRAM = $(BUILD)/lib/s2bsp-shell
PROGRAMS = $(S2BSP) $(NETWORK) $(SERVER) $(WORKER) $(SHELL_PROGRAM)
HEADERS = $(patsubst vertex_rt/%,$(BUILD)/include/%,$(wildcard vertex_rt/s2bsp*.h))
RULES = $(addprefix $(BUILD)/share/s2bsp/,$(wildcard examples/snb/*.sl library/*.sl))
MPI_TESTS = $(patsubst tests/mpi/%.c,$(BUILD)/tests/%,$(wildcard tests/mpi/*.c))
TEST_PROGRAMS = $(BUILD)/tests/run $(MPI_TESTS)
FUZZERS = $(patsubst tests/fuzz/%.c,$(BUILD)/fuzzers/%,$(wildcard tests/fuzz/*.c))
# Set-up comes first and the build is a second make, which then finds the new packages.
REMAKE = $(MAKE) --no-print-directory $(if $(findstring -j,$(MAKEFLAGS)),,-j$(JOBS))

.PHONY: all demo test test-python test-cluster test-programs duckdb bench lint layers format strict \
        sanitize races fuzz clean
.DELETE_ON_ERROR:

all: $(PROGRAMS) $(SESSION_LIBRARY) $(HEADERS) $(RULES)

demo:
	@tools/install-packages $(BUILD_PACKAGES)
	@$(REMAKE) all
	$(S2BSP) translate examples/sssp.sl -o $(BUILD)/sssp.c
	$(S2BSP) run examples/sssp.sl -i Edge=examples/towns.txt -D source=1 -n 2

test-programs: all $(TEST_PROGRAMS)

test:
	@tools/install-packages $(TEST_PACKAGES)
	@$(REMAKE) test-programs
	$(BUILD)/tests/run $(SUITES)
	@$(if $(SUITES)$(SANITIZE),true,$(REMAKE) test-python)

test-python:
	@tools/install-packages $(BUILD_PACKAGES) $(PYTHON_TEST_PACKAGES)
	@$(REMAKE) all
	@test -e '$(S2BSP_DUCKDB)' || $(REMAKE) duckdb || echo "No DuckDB, so its tests are skipped."
	S2BSP_TEST_BUILD=$(BUILD) S2BSP_DUCKDB='$(S2BSP_DUCKDB)' \
	    $(PYTHON) -B -m pytest -q -n $(JOBS) -p no:cacheprovider tests/python $(PYTEST_FLAGS)

duckdb:
	@command -v npm >/dev/null || tools/install-packages npm
	@mkdir -p $(BUILD)/duckdb
	cd $(BUILD)/duckdb && tar -xzf "$$(timeout 120 npm pack --silent $(DUCKDB_PACKAGE))"

test-cluster:
	@tools/install-packages $(TEST_PACKAGES) $(HOST_PACKAGES)
	@$(REMAKE) test-programs
	tools/cluster/with-hosts 4 $(BUILD)/tests/run cluster

bench:
	@tools/install-packages $(BUILD_PACKAGES) $(HOST_PACKAGES) libigraph-dev
	@$(REMAKE) all $(BUILD)/tools/bench $(BUILD)/tools/relay
	$(BUILD)/tools/bench $(BENCH_FLAGS)

lint:
	@tools/install-packages $(TEST_PACKAGES) libigraph-dev clang-format clang-tidy flake8
	@$(PYTHON) -m flake8 $(PYTHON_CODE)
	@clang-format --dry-run --Werror $(ALL_CODE)
	@$(REMAKE) $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(ALL_CODE)))

layers: $(LIBRARY)
	tools/check-layers $(BUILD)/obj

format:
	@clang-format -i $(ALL_CODE)

strict:
	@tools/install-packages $(BUILD_PACKAGES) libigraph-dev mypy
	@$(PYTHON) -m mypy
	@$(REMAKE) BUILD=$(BUILD)/strict CFLAGS='-O2 -Werror' all \
	    $(BUILD)/strict/tools/bench $(BUILD)/strict/tools/relay

sanitize:
	@$(MAKE) --no-print-directory BUILD=$(BUILD)/sanitize CFLAGS='-O1 -g' \
	    SANITIZE='-fsanitize=address,undefined -fno-sanitize-recover=all' test

# ThreadSanitizer cannot see the locks of GLib's slice allocator.
races:
	@G_SLICE=always-malloc $(MAKE) --no-print-directory BUILD=$(BUILD)/races CFLAGS='-O1 -g' \
	    SANITIZE=-fsanitize=thread SUITES='scale crew hub levels session soak random_session' test

fuzz:
	@tools/install-packages $(BUILD_PACKAGES) clang libclang-rt-dev
	@$(REMAKE) BUILD=$(BUILD)/fuzz CC=clang CFLAGS='-O1 -g' WARNINGS= \
	    SANITIZE='-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all' \
	    $(FUZZ_TARGETS:%=fuzz-%)

# A reader's input starts with two bytes that choose the table and the hints.
FUZZ_SEEDS_translator = for folder in examples tests/golden/*; do cp $$folder/*.sl $(1); done
FUZZ_SEEDS_readers = for file in tests/fuzz/seeds/*; do name=$$(basename $$file); \
    { printf 10; cat $$file; } >$(1)/$$name; { printf 20; gzip <$$file; } >$(1)/$$name.gz; done
FUZZ_SEEDS_shell = cp examples/*.sl tests/fuzz/scripts/* $(1)
FUZZ_SEEDS_network = cp examples/network/rules.txt tests/fuzz/networks/* $(1)

fuzz-%: $(BUILD)/fuzzers/% $(RULES)
	@mkdir -p $<-corpus
	@$(call FUZZ_SEEDS_$*,$<-corpus)
	cd $(<D) && ./$* -max_total_time=$(FUZZ_SECONDS) -max_len=4096 -timeout=10 $*-corpus

clean:
	rm -rf $(BUILD)

# The runtime is only linked into executables, where thread-local state can cost as little as global.
$(BUILD)/obj/bsp/%.o: EXTRA = $(MPI_HEADERS) -ftls-model=local-exec
$(BUILD)/obj/vertex_rt/%.o: EXTRA = -ftls-model=local-exec
$(call objects_of,tools/compile/compiler.c tests/system/loss_test.c tests/support/sessions.c): EXTRA = $(PROGRAM_TOOLS)
$(BUILD)/obj/tools/compare/%.o $(BUILD)/obj/tests/system/compare_test.o: EXTRA = $(JSON_HEADERS)
$(BUILD)/obj/tools/network/%.o: EXTRA = $(XML_HEADERS) -ftls-model=local-exec
$(BUILD)/obj/tools/client/%.o $(call objects_of,$(filter vertex_rt/%,$(CLIENT))): EXTRA = -fPIC
$(BUILD)/obj/tools/shell/%.o: EXTRA = $(call headers_of,libedit)
$(BUILD)/obj/tools/bench/%.o: EXTRA = $(call headers_of,igraph)

# The assembler embeds these files, so the compiler does not list them as dependencies.
$(BUILD)/obj/vertex_rt/trace/page.o: $(wildcard vertex_rt/trace/page/*)

$(BUILD)/obj/%.o: %.c Makefile
	$(if $(and $(GLIB_HEADERS),$(MPI_HEADERS),$(JSON_HEADERS),$(XML_HEADERS)),,$(error \
	    GLib, JSON-GLib, libxml2 or \
	    Open MPI is missing. 'make demo' installs them on Debian: $(BUILD_PACKAGES)))
	@mkdir -p $(@D)
	@echo "  CC  $<"
	@$(CC) $(LANGUAGE) $(EXTRA) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) $(SANITIZE) -MMD -MP -c $< -o $@

$(LIBRARY): $(call objects_of,$(RUNTIME))
	@mkdir -p $(@D)
	@rm -f $@ && $(AR) rcs $@ $^

$(SESSION_LIBRARY).1: $(call objects_of,$(CLIENT)) tools/client/exports.map
	@mkdir -p $(@D)
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) $(SANITIZE) $(LDFLAGS) -shared -Wl,-soname,$(@F) \
	    -Wl,--version-script=$(filter %.map,$^) $(filter %.o,$^) -o $@

$(SESSION_LIBRARY): $(SESSION_LIBRARY).1
	@ln -sf $(<F) $@

$(BUILD)/include/%.h: vertex_rt/%.h
	@mkdir -p $(@D)
	@cp $< $@

$(BUILD)/share/s2bsp/%.sl: %.sl
	@mkdir -p $(@D)
	@cp $< $@

$(S2BSP): $(call objects_of,$(COMMAND) $(TRANSLATOR)) $(LIBRARY)
$(S2BSP): OWN_LIBS = $(call libs_of,json-glib-1.0)
$(NETWORK): $(call objects_of,$(call sources_in,tools/network) tools/cli/usage.c $(TRANSLATOR)) $(LIBRARY)
$(NETWORK): OWN_LIBS = $(call libs_of,libxml-2.0) -lmetis
$(SERVER): $(call objects_of,$(call sources_in,tools/server tools/compile) $(TRANSLATOR)) $(LIBRARY)
# Modules call the runtime in the worker, so all of it is linked in, and its public names exported.
$(WORKER): $(call objects_of,tools/worker/main.c $(RUNTIME))
$(WORKER): OWN_LIBS = '-Wl,--export-dynamic-symbol=vrt_*'
$(SHELL_PROGRAM): $(call objects_of,$(call sources_in,tools/shell) tools/cli/usage.c $(TRANSLATOR)) \
                  $(SESSION_LIBRARY).1 $(LIBRARY)
$(SHELL_PROGRAM): OWN_LIBS = $(call libs_of,libedit) '-Wl,-rpath,$$ORIGIN'
$(BUILD)/tests/run: $(call objects_of,$(TESTS) $(TRANSLATOR)) $(SESSION_LIBRARY).1 $(LIBRARY)
$(BUILD)/tests/run: OWN_LIBS = $(call libs_of,cunit json-glib-1.0) '-Wl,-rpath,$$ORIGIN/../lib'
$(MPI_TESTS): $(BUILD)/tests/%: $(BUILD)/obj/tests/mpi/%.o $(LIBRARY)
$(FUZZERS): $(BUILD)/fuzzers/%: $(BUILD)/obj/tests/fuzz/%.o $(call objects_of,$(TRANSLATOR) $(RUNTIME))
$(FUZZERS): LDFLAGS += -fsanitize=fuzzer
$(BUILD)/fuzzers/readers: $(call objects_of,tests/support/scanning.c)
$(BUILD)/fuzzers/shell: $(call objects_of,tools/shell/lines.c tools/shell/dot_commands.c \
    $(filter-out %/main.c %/client.c %/workers.c,$(call sources_in,tools/server)))
$(BUILD)/tools/bench: $(call objects_of,$(BENCH))
$(BUILD)/tools/bench: OWN_LIBS = $(call libs_of,igraph)
$(BUILD)/tools/relay: $(call objects_of,tools/cluster/relay.c)

$(PROGRAMS) $(TEST_PROGRAMS) $(FUZZERS) $(BUILD)/tools/bench $(BUILD)/tools/relay:
	@mkdir -p $(@D)
	@echo "  LD  $@"
	@$(CC) $(CFLAGS) $(SANITIZE) $(LDFLAGS) $^ $(OWN_LIBS) $(LIBS) -o $@

$(BUILD)/tidy/%.ok: %.c .clang-tidy $(filter %.h,$(ALL_CODE))
	@mkdir -p $(@D)
	@echo "TIDY  $<"
	@clang-tidy --quiet $< -- $(LANGUAGE) -Ivertex_rt $(MPI_HEADERS) $(call headers_of,igraph) \
	    $(JSON_HEADERS) $(XML_HEADERS) $(call headers_of,libedit) $(PROGRAM_TOOLS) \
	    >$@ 2>&1 || { cat $@; exit 1; }

include packaging/install.mk
-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
