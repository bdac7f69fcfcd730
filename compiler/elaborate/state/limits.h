// The limits on a design's size, set well above real designs. Each is listed in docs/language.md and tested on both
// sides.
#pragma once

#include <cstddef>

namespace camc::state {

inline constexpr std::size_t maxUseDepth = 64;
inline constexpr std::size_t maxInstances = 20'000;
inline constexpr std::size_t maxInstanceDepth = 32;
inline constexpr std::size_t maxUnknowns = 20'000;
inline constexpr std::size_t maxEvaluations = 3'000'000;  // of expressions, with functions and kinds expanded
inline constexpr std::size_t maxStackBytes = std::size_t{400} << 20;
inline constexpr std::size_t maxWordsInColumn = 1'000'000;
inline constexpr double maxSweepRows = 1e12;

// Not limits, but where a list stops being written out and becomes a loop.
inline constexpr std::size_t longestShortList = 32;
inline constexpr std::size_t mostUnrolledIterations = 1024;

}  // namespace camc::state
