# Your own source goes here.
SOURCE = ../solver.cpp

check: solver
	crosscheck

# With these flags a finding names its suspect lines, and fuzz has coverage.
solver: $(SOURCE)
	$(CXX) -O2 -std=c++17 $$(crosscheck fuzz --cflags) -o $@ $(SOURCE)

.PHONY: check
