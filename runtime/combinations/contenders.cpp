#include "runtime/combinations/contenders.h"

#include <algorithm>
#include <cmath>

namespace camc::combinations {
namespace {

// A bound lies a few roundings below the scores that it bounds. So that it can exclude their equals, a later
// combination counts as better than an earlier one only by this share of a tie.
constexpr double leastGain = 1e-3;

}  // namespace

double Contenders::worstTie() const {
  if (trials_.empty()) return HUGE_VAL;
  const Trial& least = trials_.rbegin()->second;
  return least.score + least.tie;
}

double Contenders::cutoffFor(const Combination& combination) const {
  const auto after = trials_.upper_bound(combination);
  if (after == trials_.begin()) return worstTie();
  const Trial& earlier = std::prev(after)->second;
  return std::min(worstTie(), std::nextafter(earlier.score - leastGain * earlier.tie, -HUGE_VAL));
}

void Contenders::offer(const Combination& combination, const Trial& trial) {
  if (!(trial.score <= cutoffFor(combination))) return;
  trials_[combination] = trial;
  std::erase_if(trials_,
                [&](const Entry& other) { return other.first > combination && other.second.score >= trial.score; });
  std::erase_if(trials_, [worst = worstTie()](const Entry& other) { return other.second.score > worst; });
}

}  // namespace camc::combinations
