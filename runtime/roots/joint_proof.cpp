#include "runtime/roots/joint_proof.h"

#include <algorithm>
#include <deque>
#include <tuple>

#include "runtime/nonlinear/tolerance.h"

namespace camc::roots {
namespace {

using intervals::Proof;
using nonlinear::System;
using nonlinear::Vector;

// The number of boxes grows as a power of the number of unknowns.
constexpr std::size_t mostUnknowns = 8;
// Beside a root that is known, a proof may add some milliseconds. With none, the design would fail without it.
constexpr double workBesideRoot = 2e7;
constexpr double workWithNoRoot = 2e8;
// A Newton step on a box costs this, and as much again for each entry of its Jacobian. A local search costs many.
constexpr double workPerEntry = 100;
constexpr double stepsPerSearch = 30;

// As shares of each range. A root is sought in a regular box of the first width, and in any box of the second, which
// is then given up.
constexpr double searchedWidth = 1e-3;
constexpr double narrowestWidth = 1e-13;
// A box that a Newton step has shrunk to this share of some width gets another before it is cut.
constexpr double goodContraction = 0.5;

bool liesWithin(const Box& inner, const Box& outer) {
  return std::ranges::equal(inner, outer, [](Interval a, Interval b) { return b.low <= a.low && a.high <= b.high; });
}

bool overlap(const Box& a, const Box& b) {
  return std::ranges::equal(a, b, [](Interval x, Interval y) { return !intersect(x, y).isEmpty(); });
}

Box hullOf(Box a, const Box& b) {
  for (std::size_t j = 0; j < a.size(); ++j) a[j] = hull(a[j], b[j]);
  return a;
}

class Lister {
 public:
  Lister(const System& system, const LocalSearch& search)
      : system_(system), search_(search), outputs_(2 * system.rows) {
    for (const nonlinear::Range& range : system.unknowns) whole_.push_back({range.low, range.high});
  }

  // The widest boxes come first, so that one hopeless place does not use up the work of the rest.
  JointProof run(const std::optional<Vector>& known) {
    if (known) add(*known);
    const double budget = known ? workBesideRoot : workWithNoRoot;
    for (open_ = {whole_}; !open_.empty() && !hasSingularRoot_ && work_ < budget; open_.pop_front())
      examine(open_.front());
    const bool isUndecided = hasSingularRoot_ || hasGivenUp_;
    return {isUndecided ? Proof::Undecided : open_.empty() ? Proof::Proved : Proof::OutOfWork, std::move(roots_)};
  }

 private:
  double stepWork() const { return workPerEntry * static_cast<double>(1 + whole_.size() * whole_.size()); }

  void enclose(const Box& box) { work_ += system_.enclose(box, outputs_); }

  Linearisation linearise(const Box& box) {
    work_ += stepWork();
    return {box, outputs_};
  }

  Linearisation lineariseAfresh(const Box& box) {
    enclose(box);
    return linearise(box);
  }

  double shareOfRanges(const Box& box) const {
    double widest = 0;
    for (std::size_t j = 0; j < box.size(); ++j) widest = std::max(widest, box[j].width() / whole_[j].width());
    return widest;
  }

  Box inflated(Box box) const {
    for (std::size_t j = 0; j < box.size(); ++j) {
      const double margin = box[j].width() + nonlinear::roundingError * box[j].magnitude() +
                            nonlinear::epsilon * narrowestWidth * whole_[j].width();
      box[j] = {box[j].low - margin, box[j].high + margin};
    }
    return box;
  }

  // A small box round `x` that holds exactly one root, by Rump's inflation. A multiple root has none.
  std::optional<Box> isolate(const Vector& x) {
    constexpr int mostInflations = 6;
    Box box(x.size());
    std::ranges::transform(x, box.begin(), Interval::point);
    for (int inflation = 0; inflation < mostInflations; ++inflation) {
      box = inflated(std::move(box));
      const Linearisation linear = lineariseAfresh(box);
      if (!linear.isRegular()) break;
      const Box image = linear.krawczykImage();
      if (liesWithin(image, box)) return box;
      box = hullOf(std::move(box), image);
      if (!std::ranges::all_of(box, &Interval::isBounded)) break;
    }
    return std::nullopt;
  }

  // Whether a root that is already listed is the only one that can lie in a regular box.
  bool isAccountedFor(const Box& box) {
    const Box surroundings = inflated(box);
    return std::ranges::any_of(homes_, [&](const Box& home) {
      return liesWithin(home, box) || (overlap(home, surroundings) && lineariseAfresh(hullOf(box, home)).isRegular());
    });
  }

  void add(const Vector& root) {
    const std::optional<Box> home = isolate(root);
    if (home && isAccountedFor(*home)) return;
    roots_.push_back(root);
    hasSingularRoot_ = !home || std::ranges::any_of(homes_, [&](const Box& other) { return overlap(other, *home); });
    if (home) homes_.push_back(*home);
  }

  void searchIn(const Box& box) {
    work_ += stepsPerSearch * (stepWork() + system_.cost);
    if (const std::optional<Vector> root = search_(box)) add(*root);
  }

  // Where the slopes, each as a share of its row's change over the box, add up to most.
  std::size_t unknownToCut(const Box& box) const {
    Vector gains(box.size());
    for (const Enclosure& row : std::span(outputs_).first(box.size())) {
      Vector changes(box.size());
      for (std::size_t j = 0; j < box.size(); ++j) changes[j] = (row.slope(j) * box[j].width()).magnitude();
      const double greatest = nonlinear::largestMagnitude(changes);
      for (std::size_t j = 0; j < box.size() && greatest > 0; ++j) {
        const double unboundedGain =
            std::isinf(changes[j]) ? box[j].width() / whole_[j].width() / shareOfRanges(box) : 0;
        gains[j] += std::isinf(greatest) ? unboundedGain : changes[j] / greatest;
      }
    }
    std::size_t chosen = 0;
    const auto rank = [&](std::size_t j) {
      const double share = box[j].width() / whole_[j].width();
      const bool canBeCut = share > narrowestWidth && std::nextafter(box[j].low, box[j].high) < box[j].high;
      return std::tuple(canBeCut, gains[j] * std::sqrt(share), share);  // a long thin box is slow to exclude
    };
    for (std::size_t j = 1; j < box.size(); ++j) chosen = rank(j) > rank(chosen) ? j : chosen;
    return std::get<0>(rank(chosen)) ? chosen : box.size();
  }

  void examine(const Box& box) {
    enclose(box);
    for (std::size_t i = 0; i < box.size(); ++i) {
      if (excludesRoots(outputs_[i], outputs_[box.size() + i])) return;
    }
    const Linearisation linear = linearise(box);
    std::optional<Box> rest = linear.contracted();
    if (!rest) return;
    const std::size_t cut = unknownToCut(*rest);
    const bool isRegular = linear.isRegular();
    if (isRegular && isAccountedFor(box)) return;
    if (cut == box.size() || (isRegular && shareOfRanges(box) <= searchedWidth)) {
      searchIn(*rest);
      if (isRegular && isAccountedFor(box)) return;
    }
    const auto isLittleShrunk = [](Interval after, Interval before) {
      return after.width() >= goodContraction * before.width();
    };
    if (!std::ranges::equal(*rest, box, isLittleShrunk)) return open_.push_back(std::move(*rest));
    if (cut == box.size()) {
      hasGivenUp_ = true;
      return;
    }
    Box upper = *rest;
    (*rest)[cut].high = upper[cut].low = upper[cut].midpoint();
    open_.push_back(std::move(*rest));
    open_.push_back(std::move(upper));
  }

  const System& system_;
  const LocalSearch& search_;
  Box whole_;
  std::vector<Enclosure> outputs_;
  std::deque<Box> open_;
  std::vector<Vector> roots_;
  std::vector<Box> homes_;  // each holds exactly one of the roots
  bool hasSingularRoot_ = false;
  bool hasGivenUp_ = false;
  double work_ = 0;
};

}  // namespace

JointProof listJointRoots(const System& system, const std::optional<Vector>& known, const LocalSearch& search) {
  if (!system.enclose && !system.isLarge()) return {Proof::NoEnclosure};
  if (system.unknowns.size() > mostUnknowns) return {Proof::TooManyUnknowns};
  if (!std::ranges::all_of(system.unknowns, nonlinear::isFinite)) return {Proof::EndlessRange};
  return Lister(system, search).run(known);
}

}  // namespace camc::roots
