// The search for every region where a rare event happens. Two searches with different blind spots supply hits: one
// widens the scatter and ignores the margin's size, and the other follows the margin. Hits are then led to the
// likeliest points of their regions, in waves, each wave starting from those hits that no region found so far explains.
#pragma once

#include "runtime/sampling/subset.h"

namespace camc::sampling {

inline constexpr std::size_t mostRegions = 256;

// The most that the scatter is multiplied by.
inline constexpr double widestScatter = 20;

struct Survey {
  std::vector<Point> centres;  // the likeliest point of each region; empty if nothing hit
  Descent descent;
  bool cutShort = false;  // new regions were still turning up when the effort ran out
};

Survey survey(Margin& margin, const Effort& effort);

}  // namespace camc::sampling
