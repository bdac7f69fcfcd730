#include "runtime/roots/candidates.h"

namespace camc::roots {
namespace {

bool misses(const Sample& sample) { return sample.defined() && !holds(sample); }

// How far the middle of three samples lies below its higher neighbour, as a multiple of its own miss. Zero if no dip.
double dipDepth(std::span<const Sample> samples, std::size_t middle) {
  const Sample &low = samples[middle - 1], &bottom = samples[middle], &high = samples[middle + 1];
  if (!(bottom.miss() < low.miss() && bottom.miss() <= high.miss())) return 0;
  if (oppositeSigns(low, bottom) || oppositeSigns(bottom, high) || holds(low) || holds(high)) return 0;
  const double depth = std::max(low.miss(), high.miss()) - bottom.miss();
  constexpr double leastTolerances = 4;  // a shallower dip may be rounding or noise
  return depth > leastTolerances * tolerance(bottom) ? depth / bottom.miss() : 0;
}

bool fallsToEdge(std::span<const Sample> samples, std::size_t i) {
  const bool below = i > 0 && samples[i - 1].defined(), above = i + 1 < samples.size() && samples[i + 1].defined();
  return below != above && samples[i].miss() <= samples[below ? i - 1 : i + 1].miss();
}

}  // namespace

std::vector<Candidate> findCandidates(std::span<const Sample> samples, std::size_t mostShallowDips) {
  // A parabola or a V that reaches zero between the samples has a depth of at least one. This leaves a wide margin.
  constexpr double deep = 0.25;
  std::vector<Candidate> candidates;
  std::vector<std::pair<double, std::size_t>> shallow;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    if (!samples[i].defined()) continue;
    std::size_t next = i + 1;
    if (holds(samples[i])) {
      while (next < samples.size() && holds(samples[next])) ++next;
      candidates.push_back({CandidateKind::ZeroRun, i, next - 1});
      i = next - 1;
      continue;
    }
    while (next < samples.size() && !samples[next].defined()) ++next;
    if (next < samples.size() && oppositeSigns(samples[i], samples[next]) && misses(samples[next])) {
      candidates.push_back({next == i + 1 ? CandidateKind::SignChange : CandidateKind::Gap, i, next});
    }
    if (fallsToEdge(samples, i)) candidates.push_back({CandidateKind::Edge, i, i});
    const double depth = i > 0 && i + 1 < samples.size() ? dipDepth(samples, i) : 0;
    if (depth >= deep) candidates.push_back({CandidateKind::Dip, i - 1, i + 1});
    if (depth > 0 && depth < deep) shallow.emplace_back(-depth, i);
  }
  std::sort(shallow.begin(), shallow.end());
  shallow.resize(std::min(shallow.size(), mostShallowDips));
  for (const auto& [depth, i] : shallow) candidates.push_back({CandidateKind::ShallowDip, i - 1, i + 1});
  return candidates;
}

}  // namespace camc::roots
