// The whole library.
#pragma once

#include "cdcp/analysis.hpp"
#include "cdcp/error.hpp"
#include "cdcp/io.hpp"
#include "cdcp/job.hpp"
#include "cdcp/lonlat.hpp"
#include "cdcp/point.hpp"
#include "cdcp/prepared.hpp"
#include "cdcp/region.hpp"
#include "cdcp/siting.hpp"
#include "cdcp/solve.hpp"
#include "cdcp/verify.hpp"
