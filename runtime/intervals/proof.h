#pragma once

#include <cstdint>

namespace camc::intervals {

// Whether an answer is proved, or else why not. An unproved answer is the best that a search by samples found.
enum class Proof : std::uint8_t {
  Proved,
  NoEnclosure,      // a kernel, a probability or a simulation stands in the formulas
  OutOfWork,        // the budget ran out
  Undecided,        // some place could be neither excluded nor confirmed, however closely it was looked at
  EndlessRange,     // an unknown has no finite range
  TooManyUnknowns,  // for a proof to have any chance within the budget
};

}  // namespace camc::intervals
