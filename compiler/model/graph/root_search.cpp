#include "compiler/model/graph/root_search.h"

#include <array>
#include <cmath>
#include <utility>

#include "compiler/model/graph/range_search.h"
#include "runtime/quadrature/lowest_root.h"
#include "runtime/quadrature/root_bounds.h"

namespace camc::graph {
namespace {

using intervals::Interval;
using intervals::Proof;

constexpr int mostCutsOfRoot = 2000;
constexpr std::size_t mostPlacesSearched = 64;
// A root is proved if it is pinned down to this share of its size. A root at zero has the size of this share of the
// range.
constexpr double provedShareOfRoot = 1e-6;
// One that may lie a rounding outside the range must be pinned down much more closely, or it could be an asymptote.
constexpr double provedShareAtEnd = 1e-12;

class RootFinder {
 public:
  RootFinder(Interval range, const BodyRunner& body, Workspace& workspace)
      : range_(range), body_(body), workspace_(workspace) {}

  double sample(Interval within) {
    quadrature::LowestRootSearch search;
    for (search.start(within.low, within.high); !search.isDone();) {
      const double x = search.next();
      std::array<double, 3> out{};
      body_.runCounted(&x, out.data(), workspace_);
      search.add({out[0], out[1], out[2]});
    }
    wasEverDefined_ |= search.wasEverDefined();
    return search.root();
  }
  [[nodiscard]] bool wasEverDefined() const { return wasEverDefined_; }

  Proof prove(double& root) {
    const intervals::BoxFunction enclose = body_.makeEnclosure(1);
    const auto gapOver = [&](Interval piece) {
      intervals::Enclosure gap;
      workspace_.work += enclose({&piece, 1}, {&gap, 1});
      return gap;
    };
    const quadrature::RootBounds bounds = quadrature::boundLowestRoot({gapOver, 0, range_, range_, mostCutsOfRoot});
    const Proof failed = bounds.ranOutOfCuts ? Proof::OutOfWork : Proof::Undecided;
    if (bounds.places.empty()) return std::isnan(root) ? Proof::Proved : failed;
    lookLower(bounds.places, root);
    if (std::isnan(root)) return failed;
    const Interval place = hull(bounds.places.front(), Interval::point(root));
    const double size = std::max(std::abs(root), provedShareOfRoot * range_.magnitude());
    if (bounds.isSimple) return place.width() <= provedShareOfRoot * size ? Proof::Proved : failed;
    const bool isAtEnd = place.contains(range_.low) || place.contains(range_.high);
    const bool isPinned = place.width() <= provedShareAtEnd * size && quadrature::isMonotonic(gapOver(place), 0);
    return isAtEnd && isPinned ? Proof::Proved : failed;
  }

 private:
  // Samples each place that the bounds leave open below the root found so far.
  void lookLower(std::span<const Interval> places, double& root) {
    for (const Interval place : places.first(std::min(places.size(), mostPlacesSearched))) {
      const double margin = place.width() + unnoticedCorrection * place.magnitude();
      if (root <= place.high + unnoticedCorrection * place.magnitude() &&
          place.width() <= provedShareOfRoot * std::abs(root))
        return;
      const double lower = sample(intersect(range_, {place.low - margin, place.high + margin}));
      if (std::isnan(lower)) continue;
      if (!(root <= lower)) root = lower;
      return;
    }
  }

  Interval range_;
  const BodyRunner& body_;
  Workspace& workspace_;
  bool wasEverDefined_ = false;
};

}  // namespace

quadrature::Extreme searchRoot(const Procedure& procedure, std::span<const Slot> ends, const BodyRunner& body,
                               Workspace& workspace) {
  const Interval range{ends[0].number, ends[1].number};
  RootFinder finder(range, body, workspace);
  // A search that is nested in the body is covered by this one's proof, and needs none at each sample.
  Shortcuts& shortcuts = workspace.shortcuts;
  const bool skipsProof = std::exchange(shortcuts.skipsProofs, true);
  const double sampled = finder.sample(range);
  shortcuts.skipsProofs = skipsProof;

  double root = sampled;
  if (!skipsProof) {
    const Proof proof = body.makeEnclosure ? finder.prove(root) : Proof::NoEnclosure;
    if (proof != Proof::Proved) workspace.unproved[&procedure] = proof;
    if (!std::isnan(root) && !(std::abs(root - sampled) <= unnoticedCorrection * std::abs(root)))
      shortcuts.wasCorrected = true;
  }
  if (!std::isnan(root) || finder.wasEverDefined()) return {root};
  return {root, {range.midpoint()}};
}

}  // namespace camc::graph
