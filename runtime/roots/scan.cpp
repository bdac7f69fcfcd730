#include "runtime/roots/scan.h"

#include "runtime/nonlinear/grid.h"
#include "runtime/nonlinear/start_points.h"
#include "runtime/roots/candidates.h"
#include "runtime/roots/classification.h"

namespace camc::roots {
namespace {

// A little finer than the 1e-4 of the range that the manual promises.
constexpr int mostCells = 10'240;
// Operations that sampling may take: enough for `mostCells` of a formula that costs 1,000.
constexpr double scanBudget = 1.024e7;

// Enough to bisect down to neighbouring numbers from anywhere.
constexpr int fullBisection = 80;
// How often a cell is looked into again, for what lies beside a pole or a hole.
constexpr int deepestLook = 3;

int cellsFor(double cost, Effort effort) {
  const double most = effort == Effort::Quick ? nonlinear::coarseCells : mostCells;
  return static_cast<int>(std::clamp(scanBudget / std::max(cost, 1.0), double{nonlinear::fewestCells}, most));
}

// Lower is better.
std::pair<bool, double> preference(const Range& range, double x) {
  if (range.near) return {false, std::abs(x - *range.near)};
  if (std::isinf(range.low)) return {x < 0, std::abs(x)};
  return {false, x};
}

class Scan {
 public:
  Scan(const System& system, Effort effort)
      : system_(system), equation_(system), cells_(cellsFor(system.cost, effort)) {}

  Roots run() {
    const int stages = gridStages(range(), cells_);
    for (int stage = 0; stage < stages && roots_.empty(); ++stage) {
      // A dear function's edges are located well only when nothing else is left to try.
      edgeSteps_ = !equation_.isExpensive() ? fullBisection : stage + 1 == stages ? 16 : 3;
      std::vector<double> points = gridPoints(range(), cells_, stage);
      const bool mayRunLong = stages == 1 && !isFinite(range()) && system_.cost > 1000 && system_.workDone;
      std::vector<Sample> samples = mayRunLong ? sampledOutwards(std::move(points)) : sampled(points);
      lastEvaluation_ = equation_.evaluations() + 200 + 40L * cells_;
      examine(std::move(samples), 0);
    }
    return result();
  }

 private:
  const Range& range() const { return equation_.range(); }
  bool prefers(double a, double b) const { return preference(range(), a) < preference(range(), b); }
  bool isSpent() const { return equation_.evaluations() > lastEvaluation_; }

  std::vector<Sample> sampled(const std::vector<double>& points) {
    std::vector<Sample> samples;
    samples.reserve(points.size() + 4 * static_cast<std::size_t>(fullBisection));
    for (const double x : points) samples.push_back(equation_.at(x));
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
      const Sample sample = equation_.at(x);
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
    const double preferred = range().near.value_or(std::isinf(range().low) ? 0 : low);
    return std::clamp(preferred, low, high);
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
      approachEdge(equation_, samples[leaving ? i : i + 1], samples[leaving ? i + 1 : i].x, edgeSteps_, met);
    }
    std::ranges::sort(met, {}, &Sample::x);
    std::ranges::inplace_merge(samples, samples.insert(samples.end(), met.begin(), met.end()), {}, &Sample::x);
  }

  void examine(std::vector<Sample> samples, int depth) {
    locateEdges(samples);
    std::vector<Candidate> candidates = findCandidates(samples, equation_.isExpensive() ? 0 : 2 + cells_ / 400);
    const auto bestCase = [&](const Candidate& candidate) {
      return bestIn(samples[candidate.first].x, samples[candidate.last].x);
    };
    std::ranges::stable_sort(candidates,
                             [&](const Candidate& a, const Candidate& b) { return prefers(bestCase(a), bestCase(b)); });
    for (const Candidate& candidate : candidates) {
      const bool enough =
          roots_.size() > (equation_.isExpensive() ? 2 : mostOtherRoots) && prefers(roots_[0].x, bestCase(candidate));
      if (enough || isSpent()) break;
      refine(samples, candidate, depth);
    }
  }

  void refine(std::span<const Sample> samples, const Candidate& candidate, int depth) {
    const Sample &first = samples[candidate.first], &last = samples[candidate.last];
    switch (candidate.kind) {
      case CandidateKind::SignChange: return refineSignChange(first, last, depth);
      case CandidateKind::Gap: return refineGap(first, last);
      case CandidateKind::ZeroRun: return refineZeroRun(samples, candidate, depth);
      case CandidateKind::Dip:
      case CandidateKind::ShallowDip: return refineDip(first, samples[candidate.first + 1], last, depth);
      case CandidateKind::Edge: return record(classifyPoint(equation_, first));
    }
  }

  void refineSignChange(const Sample& low, const Sample& high, int depth) {
    const Bracket bracket = narrowSignChange(equation_, low, high);
    if (bracket.hole) {
      if (depth < deepestLook) examine({bracket.low, *bracket.hole, bracket.high}, depth + 1);
      return;
    }
    const Classification found = classifyBracket(equation_, bracket, {low.x, high.x});
    record(found);
    // A cell with a change of sign may have three. They are sought beside every fault, and beside a root where the
    // cells are wider than what is promised.
    if (depth > 0 || cells_ <= 100) return;
    const bool broken = found.kind == PointKind::Pole || found.kind == PointKind::Jump;
    if (broken || (found.kind == PointKind::Root && cells_ < 10'000)) {
      const double cell = high.x - low.x, closest = (broken ? 1e-8 : 1e-5 * cells_) * cell;
      // Where cells go by ratio, the one below does not reach zero.
      const double below = !isFinite(range()) && low.x > 0 ? std::max(low.x - cell, low.x / 4) : low.x - cell;
      lookBeside(found.x, closest, std::max(below, range().low), bracket.low.x);
      lookBeside(found.x, closest, bracket.high.x, std::min(high.x + cell, range().high));
    }
  }

  void lookBeside(double centre, double closest, double low, double high) {
    std::vector<double> points = {centre <= low ? high : low};
    nonlinear::addGeometric(points, centre, closest, high - low, 6);
    nonlinear::keepWithin(points, low, high);
    examine(sampled(points), 1);
  }

  // Where a pole is hit exactly, it is a hole in the domain.
  void refineGap(const Sample& low, const Sample& high) {
    if (high.x - low.x > std::max(1e-9 * std::abs(high.x), 1e-30)) return;
    const Classification found = classifyBracket(equation_, {low, high});
    if (found.kind == PointKind::Pole || found.kind == PointKind::Jump) record(found);
  }

  void refineDip(const Sample& low, const Sample& middle, const Sample& high, int depth) {
    const Sample bottom = minimiseDip(equation_, low, middle, high);
    if (!oppositeSigns(bottom, middle) || holds(bottom)) return record(classifyPoint(equation_, bottom));
    refineSignChange(low, bottom, depth);
    refineSignChange(bottom, high, depth);
  }

  void refineZeroRun(std::span<const Sample> samples, const Candidate& candidate, int depth) {
    const auto run = samples.subspan(candidate.first, candidate.last - candidate.first + 1);
    const Sample& low =
        samples[candidate.first > 0 && samples[candidate.first - 1].defined() ? candidate.first - 1 : candidate.first];
    const Sample& high =
        samples[candidate.last + 1 < samples.size() && samples[candidate.last + 1].defined() ? candidate.last + 1
                                                                                             : candidate.last];
    const Sample& closest = *std::ranges::min_element(run, {}, &Sample::miss);
    if (isNoisy(closest) && isFlat(run)) {
      return record({PointKind::Plateau, closest.x, run.front().x, run.back().x});
    }
    SearchLimits limits;
    if (!holds(low)) limits.low = low.x;
    if (!holds(high)) limits.high = high.x;
    if (closest.value != 0 && oppositeSigns(low, high)) {
      const bool below = oppositeSigns(low, closest);
      const Bracket bracket = narrowSignChange(equation_, below ? low : closest, below ? closest : high);
      record(bracket.hole ? classifyPoint(equation_, closest, limits) : classifyBracket(equation_, bracket, limits));
    } else {
      record(classifyPoint(equation_, closest, limits));
    }
    // A sample that is itself a root has no sign, and would hide a second root in the cell beside it.
    if (depth > 0 || equation_.isExpensive() || run.size() > 1) return;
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

  void record(const Classification& found) {
    if (found.kind == PointKind::Nothing) return;
    if (found.kind != PointKind::Root) {
      std::optional<Classification>& kept = found.kind == PointKind::Plateau ? plateau_ : discontinuity_;
      if (!kept) kept = found;
      return;
    }
    for (const Classification& known : roots_) {
      const double slack = 1e-7 * std::abs(known.x);
      if (found.low <= known.high + slack && found.high >= known.low - slack && !isApart(known, found)) return;
    }
    const auto place =
        std::ranges::find_if(roots_, [&](const Classification& root) { return prefers(found.x, root.x); });
    roots_.insert(place, found);
  }

  // Whether the equation plainly fails between two roots that are very close.
  bool isApart(const Classification& a, const Classification& b) {
    if (std::abs(a.x - b.x) <= 1e-12 * std::abs(a.x)) return false;
    const Sample between = equation_.at(a.x / 2 + b.x / 2);
    return between.miss() > 100 * std::max({tolerance(between), equation_.at(a.x).miss(), equation_.at(b.x).miss()});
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
    } else if (discontinuity_) {
      roots.status = discontinuity_->kind == PointKind::Pole ? RootStatus::Pole : RootStatus::Jump;
      roots.x = {std::abs(discontinuity_->x) < 1e-290 ? 0 : discontinuity_->x};
    } else if (equation_.best()) {
      roots = {RootStatus::NoRoot, {equation_.best()->x}, {}, {}, {0}, cells_};
    } else {
      roots.status = RootStatus::NeverDefined;
      roots.x = {defaultStart(range())};
    }
    return roots;
  }

  const System& system_;
  ScalarEquation equation_;
  int cells_;
  int edgeSteps_ = fullBisection;
  long lastEvaluation_ = 0;
  std::vector<Classification> roots_;  // the preferred one first
  std::optional<Classification> plateau_;
  std::optional<Classification> discontinuity_;
};

}  // namespace

Roots scanForRoots(const System& system, Effort effort) { return Scan(system, effort).run(); }

Roots followScalarRoot(const System& system, double previous) {
  constexpr int mostSteps = 12;
  ScalarEquation equation(system);
  const Range& range = equation.range();
  const auto sampleAt = [&](double x) { return equation.at(std::clamp(x, range.low, range.high)); };
  const auto answer = [&](const Classification& found) {
    return found.kind == PointKind::Root ? Roots{RootStatus::Found, {found.x}} : Roots{RootStatus::NoRoot, {previous}};
  };

  Sample last = sampleAt(previous);
  if (last.value == 0) return answer(classifyPoint(equation, last));
  const double probe = (isNoisy(last) ? 2e-2 : 1e-3) * (previous != 0 ? std::abs(previous) : typicalSize(range));
  Sample next = sampleAt(last.x + (last.x + probe <= range.high ? probe : -probe));
  if (!oppositeSigns(last, next) && next.miss() > last.miss()) std::swap(last, next);
  for (int step = 0; step < mostSteps && last.defined() && next.defined(); ++step) {
    if (next.value == 0) return answer(classifyPoint(equation, next));
    if (oppositeSigns(last, next)) {
      const Bracket bracket = narrowSignChange(equation, last, next);
      return answer(bracket.hole ? Classification{} : classifyBracket(equation, bracket));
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

}  // namespace camc::roots
