#include "runtime/solving/scan.h"

#include "runtime/solving/grid.h"
#include "runtime/solving/leads.h"
#include "runtime/solving/starts.h"
#include "runtime/solving/verdict.h"

namespace camc::solving {
namespace {

// Enough to bisect down to neighbouring numbers from anywhere.
constexpr int fullBisection = 80;
// How often a cell is looked into again, for what lies beside a pole or a hole.
constexpr int deepestLook = 3;

// Lower is better.
std::pair<bool, double> preference(const Search& range, double x) {
  if (range.near) return {false, std::abs(x - *range.near)};
  if (std::isinf(range.low)) return {x < 0, std::abs(x)};
  return {false, x};
}

class Scan {
 public:
  Scan(const System& system, Effort effort) : system_(system), curve_(system), cells_(cellsFor(system.cost, effort)) {}

  Roots run() {
    const int stages = gridStages(range(), cells_);
    for (int stage = 0; stage < stages && roots_.empty(); ++stage) {
      // A dear function's edges are located well only when nothing else is left to try.
      edgeSteps_ = !curve_.isDear() ? fullBisection : stage + 1 == stages ? 16 : 3;
      std::vector<double> points = gridPoints(range(), cells_, stage);
      const bool mayRunLong = stages == 1 && !isFinite(range()) && system_.cost > 1000 && system_.workDone;
      std::vector<Sample> samples = mayRunLong ? sampledOutwards(std::move(points)) : sampled(points);
      lastEvaluation_ = curve_.evaluations() + 200 + 40L * cells_;
      examine(std::move(samples), 0);
    }
    return result();
  }

 private:
  const Search& range() const { return curve_.range(); }
  bool prefers(double a, double b) const { return preference(range(), a) < preference(range(), b); }
  bool isSpent() const { return curve_.evaluations() > lastEvaluation_; }

  std::vector<Sample> sampled(const std::vector<double>& points) {
    std::vector<Sample> samples;
    samples.reserve(points.size() + 4 * static_cast<std::size_t>(fullBisection));
    for (const double x : points) samples.push_back(curve_.at(x));
    return samples;
  }

  // At absurd sizes a search inside the formula may drown in rounding, and cost a thousand times its usual. So the
  // usual sizes come first, and once they have shown a change of sign, the first such point ends the scan in its
  // direction.
  std::vector<Sample> sampledOutwards(std::vector<double> points) {
    const double typical = typicalSize(range());
    std::ranges::stable_sort(points, {}, [&](double x) { return std::abs(std::log(std::abs(x) / typical)); });
    std::vector<Sample> samples;
    bool above = false, below = false, smallEnded = false, largeEnded = false;
    for (const double x : points) {
      bool& ended = std::abs(x) < typical ? smallEnded : largeEnded;
      if (ended) continue;
      const double workBefore = system_.workDone();
      const Sample sample = curve_.at(x);
      ended = above && below && system_.workDone() - workBefore > 50 * system_.cost;
      if (ended) continue;
      samples.push_back(sample);
      above = above || sample.value > 0;
      below = below || sample.value < 0;
    }
    std::ranges::sort(samples, {}, &Sample::x);
    return samples;
  }

  // The end of an interval, or the point in it, that a root would be most welcome at.
  double bestIn(double low, double high) const {
    const double wish = range().near.value_or(std::isinf(range().low) ? 0 : low);
    return std::clamp(wish, low, high);
  }

  void locateEdges(std::vector<Sample>& samples) {
    std::vector<std::size_t> edges;
    for (std::size_t i = 0; i + 1 < samples.size(); ++i) {
      if (samples[i].defined() != samples[i + 1].defined()) edges.push_back(i);
    }
    std::ranges::stable_sort(edges, [&](std::size_t a, std::size_t b) { return prefers(samples[a].x, samples[b].x); });
    edges.resize(std::min<std::size_t>(edges.size(), 4 + cells_ / 40));
    std::vector<Sample> met;
    for (const std::size_t i : edges) {
      const bool leaving = samples[i].defined();
      approachEdge(curve_, samples[leaving ? i : i + 1], samples[leaving ? i + 1 : i].x, edgeSteps_, met);
    }
    std::ranges::sort(met, {}, &Sample::x);
    std::ranges::inplace_merge(samples, samples.insert(samples.end(), met.begin(), met.end()), {}, &Sample::x);
  }

  void examine(std::vector<Sample> samples, int depth) {
    locateEdges(samples);
    std::vector<Lead> leads = findLeads(samples, curve_.isDear() ? 0 : 2 + cells_ / 400);
    const auto hope = [&](const Lead& lead) { return bestIn(samples[lead.first].x, samples[lead.last].x); };
    std::ranges::stable_sort(leads, [&](const Lead& a, const Lead& b) { return prefers(hope(a), hope(b)); });
    for (const Lead& lead : leads) {
      const bool enough = roots_.size() > (curve_.isDear() ? 2 : mostOtherRoots) && prefers(roots_[0].x, hope(lead));
      if (enough || isSpent()) break;
      pursue(samples, lead, depth);
    }
  }

  void pursue(std::span<const Sample> samples, const Lead& lead, int depth) {
    const Sample &first = samples[lead.first], &last = samples[lead.last];
    switch (lead.kind) {
      case LeadKind::Crossing: return pursueCrossing(first, last, depth);
      case LeadKind::Gap: return pursueGap(first, last);
      case LeadKind::Run: return pursueRun(samples, lead, depth);
      case LeadKind::Dip:
      case LeadKind::ShallowDip: return pursueDip(first, samples[lead.first + 1], last, depth);
      case LeadKind::Edge: return record(judgePoint(curve_, first));
    }
  }

  void pursueCrossing(const Sample& low, const Sample& high, int depth) {
    const Bracket bracket = narrowCrossing(curve_, low, high);
    if (bracket.hole) {
      if (depth < deepestLook) examine({bracket.low, *bracket.hole, bracket.high}, depth + 1);
      return;
    }
    const Verdict verdict = judgeCrossing(curve_, bracket, {low.x, high.x});
    record(verdict);
    // A cell with a change of sign may have three. They are sought beside every fault, and beside a root where the
    // cells are wider than what is promised.
    if (depth > 0 || cells_ <= 100) return;
    const bool broken = verdict.place == Place::Pole || verdict.place == Place::Jump;
    if (broken || (verdict.place == Place::Root && cells_ < 10'000)) {
      const double cell = high.x - low.x, closest = (broken ? 1e-8 : 1e-5 * cells_) * cell;
      // Where cells go by ratio, the one below does not reach zero.
      const double below = !isFinite(range()) && low.x > 0 ? std::max(low.x - cell, low.x / 4) : low.x - cell;
      lookBeside(verdict.x, closest, std::max(below, range().low), bracket.low.x);
      lookBeside(verdict.x, closest, bracket.high.x, std::min(high.x + cell, range().high));
    }
  }

  void lookBeside(double centre, double closest, double low, double high) {
    std::vector<double> points = {centre <= low ? high : low};
    addFan(points, centre, closest, high - low, 6);
    keepWithin(points, low, high);
    examine(sampled(points), 1);
  }

  // Where a pole is hit exactly, it is a hole in the domain.
  void pursueGap(const Sample& low, const Sample& high) {
    if (high.x - low.x > std::max(1e-9 * std::abs(high.x), 1e-30)) return;
    const Verdict verdict = judgeCrossing(curve_, {low, high});
    if (verdict.place == Place::Pole || verdict.place == Place::Jump) record(verdict);
  }

  void pursueDip(const Sample& low, const Sample& middle, const Sample& high, int depth) {
    const Sample bottom = descendDip(curve_, low, middle, high);
    if (!oppositeSigns(bottom, middle) || holds(bottom)) return record(judgePoint(curve_, bottom));
    pursueCrossing(low, bottom, depth);
    pursueCrossing(bottom, high, depth);
  }

  void pursueRun(std::span<const Sample> samples, const Lead& lead, int depth) {
    const auto run = samples.subspan(lead.first, lead.last - lead.first + 1);
    const Sample& low = samples[lead.first > 0 && samples[lead.first - 1].defined() ? lead.first - 1 : lead.first];
    const Sample& high =
        samples[lead.last + 1 < samples.size() && samples[lead.last + 1].defined() ? lead.last + 1 : lead.last];
    const Sample& closest = *std::ranges::min_element(run, {}, &Sample::miss);
    if (isNoisy(closest) && isFlat(run)) {
      return record({Place::Plateau, closest.x, run.front().x, run.back().x});
    }
    Fence fence;
    if (!holds(low)) fence.low = low.x;
    if (!holds(high)) fence.high = high.x;
    if (closest.value != 0 && oppositeSigns(low, high)) {
      const bool below = oppositeSigns(low, closest);
      const Bracket bracket = narrowCrossing(curve_, below ? low : closest, below ? closest : high);
      record(bracket.hole ? judgePoint(curve_, closest, fence) : judgeCrossing(curve_, bracket, fence));
    } else {
      record(judgePoint(curve_, closest, fence));
    }
    // A sample that is itself a root has no sign, and would hide a second root in the cell beside it.
    if (depth > 0 || curve_.isDear() || run.size() > 1) return;
    const double closestLook = (cells_ > 100 ? 1e-5 : 1e-2) * (high.x - low.x);
    lookBeside(closest.x, closestLook, low.x, closest.x);
    lookBeside(closest.x, closestLook, closest.x, high.x);
  }

  // Whether estimates hold over a stretch too wide to be one root, without passing through zero along it.
  static bool isFlat(std::span<const Sample> run) {
    const Sample &first = run.front(), &last = run.back();
    if (last.x - first.x <= 0.02 * std::max(std::abs(first.x), std::abs(last.x))) return false;
    return !oppositeSigns(first, last) || std::abs(last.value - first.value) < 0.5 * first.noise;
  }

  void record(const Verdict& verdict) {
    if (verdict.place == Place::Nothing) return;
    if (verdict.place != Place::Root) {
      std::optional<Verdict>& kept = verdict.place == Place::Plateau ? plateau_ : fault_;
      if (!kept) kept = verdict;
      return;
    }
    for (const Verdict& known : roots_) {
      const double slack = 1e-7 * std::abs(known.x);
      if (verdict.low <= known.high + slack && verdict.high >= known.low - slack && !isApart(known, verdict)) return;
    }
    const auto place = std::ranges::find_if(roots_, [&](const Verdict& root) { return prefers(verdict.x, root.x); });
    roots_.insert(place, verdict);
  }

  // Whether the equation plainly fails between two roots that are very close.
  bool isApart(const Verdict& a, const Verdict& b) {
    if (std::abs(a.x - b.x) <= 1e-12 * std::abs(a.x)) return false;
    const Sample between = curve_.at(a.x / 2 + b.x / 2);
    return between.miss() > 100 * std::max({tolerance(between), curve_.at(a.x).miss(), curve_.at(b.x).miss()});
  }

  Roots result() const {
    Roots roots;
    roots.cells = cells_;
    if (!roots_.empty()) {
      roots.status = RootStatus::Found;
      roots.x = {roots_.front().x};
      for (std::size_t i = 1; i < roots_.size() && i <= mostOtherRoots; ++i) roots.others.push_back({roots_[i].x});
      if (plateau_) roots.others.push_back({plateau_->x});
      std::ranges::sort(roots.others);
    } else if (plateau_) {
      roots = {RootStatus::NotUnique, {plateau_->x}, {}, {0}, {0}, cells_};
    } else if (fault_) {
      roots.status = fault_->place == Place::Pole ? RootStatus::Pole : RootStatus::Jump;
      roots.x = {std::abs(fault_->x) < 1e-290 ? 0 : fault_->x};
    } else if (curve_.best()) {
      roots = {RootStatus::NoRoot, {curve_.best()->x}, {}, {}, {0}, cells_};
    } else {
      roots.status = RootStatus::NeverDefined;
      roots.x = {middleOf(range())};
    }
    return roots;
  }

  const System& system_;
  Curve curve_;
  int cells_;
  int edgeSteps_ = fullBisection;
  long lastEvaluation_ = 0;
  std::vector<Verdict> roots_;  // the preferred one first
  std::optional<Verdict> plateau_;
  std::optional<Verdict> fault_;
};

}  // namespace

Roots scanForRoots(const System& system, Effort effort) { return Scan(system, effort).run(); }

Roots walkToRoot(const System& system, double previous) {
  constexpr int mostSteps = 12;
  Curve curve(system);
  const Search& range = curve.range();
  const auto sampleAt = [&](double x) { return curve.at(std::clamp(x, range.low, range.high)); };
  const auto answer = [&](const Verdict& verdict) {
    return verdict.place == Place::Root ? Roots{RootStatus::Found, {verdict.x}} : Roots{RootStatus::NoRoot, {previous}};
  };

  Sample last = sampleAt(previous);
  if (last.value == 0) return answer(judgePoint(curve, last));
  const double probe = (isNoisy(last) ? 2e-2 : 1e-3) * (previous != 0 ? std::abs(previous) : typicalSize(range));
  Sample next = sampleAt(last.x + (last.x + probe <= range.high ? probe : -probe));
  if (!oppositeSigns(last, next) && next.miss() > last.miss()) std::swap(last, next);
  for (int step = 0; step < mostSteps && last.defined() && next.defined(); ++step) {
    if (next.value == 0) return answer(judgePoint(curve, next));
    if (oppositeSigns(last, next)) {
      const Bracket bracket = narrowCrossing(curve, last, next);
      return answer(bracket.hole ? Verdict{} : judgeCrossing(curve, bracket));
    }
    if (!(next.miss() < last.miss())) break;
    // A little past where the secant points, but never so far at once as to step over a pair of roots.
    const double strides = std::min(1.25 * next.miss() / (last.miss() - next.miss()), 8.0);
    const Sample farther = sampleAt(next.x + std::max(strides, 0.01) * (next.x - last.x));
    last = next;
    next = farther;
  }
  return answer({});
}

}  // namespace camc::solving
