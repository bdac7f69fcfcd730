// Cuts a decision into parts by the choices that each rests on. In a machine most checks rest on a few: the spring's on
// none of the bearing's. So a start of a combination can be judged, and a costly value be shared by all that need it.
#pragma once

#include "compiler/solve/plan/staging.h"

namespace camc::plan {

// `level` is that of the decision's positions. Nothing where bounds and vector code are likely to do better.
std::optional<Sieve> planSieve(Plan& plan, const Decision& decision, Level level, Staging& staging);

}  // namespace camc::plan
