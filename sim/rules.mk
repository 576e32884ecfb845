# The virtual board: Verilator's model of each board, and the C models around them.

SIM_SOURCES := $(call sources_in,sim)
SIM_VERILOG := $(wildcard sim/verilog/*.v)
SIM_TOPS := $(foreach board,$(DESIGNS),virtual_$(call module_of,$(board)))

VERILATOR := verilator -Wall $(HDL_SEARCH) -y sim/verilog
VERILATOR_INCLUDE = $(shell verilator --getenv VERILATOR_ROOT)/include
SIM_CXXFLAGS = -std=c++17 -O2 -fPIC -fvisibility=hidden -I. \
               -isystem $(VERILATOR_INCLUDE) -isystem $(VERILATOR_INCLUDE)/vltstd \
               $(SIM_TOPS:%=-isystem build/verilated/%)

build/verilated/%/model.cpp: $(HDL) $(HDL_HEADERS) $(SIM_VERILOG)
	@echo "VERILATOR $*"
	@rm -rf $(@D) && mkdir -p $(@D)
	@$(VERILATOR) $(if $(FATAL_WARNINGS),,-Wno-fatal) --cc -O3 --x-assign fast --x-initial unique \
	    --Mdir $(@D) sim/verilog/$*.v >$(@D)/report.txt
	@cd $(@D) && printf '#include "%s"\n' V*.cpp >model.cpp

build/verilated/%.o: build/verilated/%/model.cpp
	@echo "CXX $*"
	@$(CXX) $(SIM_CXXFLAGS) -c $< -o $@

build/verilated/runtime.o:
	@mkdir -p $(@D)
	@echo "CXX Verilator's runtime"
	@printf '#include "%s"\n' verilated.cpp verilated_threads.cpp | \
	    $(CXX) $(SIM_CXXFLAGS) -x c++ -c - -o $@

build/verilated/glue.o build/lint/glue.o: sim/boards/gateware.cpp sim/boards/gateware.h \
                                          $(SIM_TOPS:%=build/verilated/%/model.cpp)
	@mkdir -p $(@D)
	@echo "CXX $<"
	@$(CXX) $(SIM_CXXFLAGS) -Wall -Wextra -Wconversion $(FATAL_WARNINGS) -c $< -o $@

VERILATED := $(patsubst %,build/verilated/%.o,$(SIM_TOPS) runtime glue)
build/icekeys-sim: $(VERILATED) $(call objects_of,$(SIM_SOURCES) host/lib/usb/sim_messages.c)
	@echo "LD $@"
	@$(CXX) $(LDFLAGS) $^ -pthread -o $@
