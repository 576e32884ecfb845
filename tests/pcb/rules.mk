# The circuit boards' netlist in simulation, and the checks of their scripts.

build/tests/pcb/bridge.vpi: $(VERILATED) \
        $(call objects_of,tests/pcb/bridge.c $(filter-out %/main.c,$(SIM_SOURCES)) host/lib/usb/sim_messages.c)
	@mkdir -p $(@D)
	@echo "LD $@"
	@$(CXX) -shared $^ -pthread -o $@

PCB_TESTS := build/tests/pcb/test_netlist build/tests/pcb/run
.PHONY: run-pcb-tests
run-pcb-tests: $(PCB_TESTS) build/tests/pcb/bridge.vpi circuit-boards
	@scripts/run-tests $(PCB_TESTS)
