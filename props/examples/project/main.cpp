#include "solver.hpp"

int main(int argc, char** argv) { return cdcp::testing::run_as_command(one_row, argc, argv); }
