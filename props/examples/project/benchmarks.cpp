#include <cdcp/testing.hpp>

#include "solver.hpp"

CDCP_BENCHMARK_SOLVER(one_row)
