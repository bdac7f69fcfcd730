#pragma once

#include <string>

#include "compiler/solve/calculation.h"

namespace camc::output {

// What `camc solve` prints of a solved design: the answers first, and the checks last.
std::string asText(const solve::Calculation& calculation, bool everything);

}  // namespace camc::output
