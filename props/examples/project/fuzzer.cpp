#include <cdcp/testing.hpp>
#include <cmath>

#include "solver.hpp"

CDCP_FUZZ_SOLVER(one_row, {.max_k = 100, .bound = INFINITY})
