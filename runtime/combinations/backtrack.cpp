#include "runtime/combinations/backtrack.h"

#include <algorithm>
#include <utility>

namespace camc::combinations {
namespace {

// `depth` positions of the box are fixed, and `bound` holds for all of it. It is left as it was found, unless stopped.
bool descend(const Sieve& sieve, Box& box, std::size_t depth, double bound, const BacktrackingHost& host) {
  if (depth == sieve.order.size()) {
    host.tryOne(box.low);
    return host.spend(0);
  }
  std::uint32_t& low = box.low[sieve.order[depth]];
  std::uint32_t& high = box.high[sieve.order[depth]];
  const std::pair whole(low, high);
  std::vector<std::pair<double, std::uint32_t>> hopeful;
  for (std::uint32_t position = whole.first; position <= whole.second; ++position) {
    low = high = position;
    const double cutoff = host.cutoffFor(box.low);
    const Bound quick = sieve.sift(box, depth, Sieve::Tests::Cheap, bound, cutoff);
    if (!host.spend(quick.work)) return false;
    if (quick.score <= cutoff) hopeful.emplace_back(quick.score, position);
  }
  std::ranges::sort(hopeful);
  for (const auto& [score, position] : hopeful) {
    low = high = position;
    const double cutoff = host.cutoffFor(box.low);
    if (score > cutoff) continue;
    const Bound full = sieve.sift(box, depth, Sieve::Tests::Costly, score, cutoff);
    if (!host.spend(full.work)) return false;
    if (full.score <= cutoff && !descend(sieve, box, depth + 1, full.score, host)) return false;
  }
  std::tie(low, high) = whole;
  return true;
}

}  // namespace

bool backtrack(const Sieve& sieve, Box box, double leastScore, const BacktrackingHost& host) {
  return descend(sieve, box, 0, leastScore, host);
}

}  // namespace camc::combinations
