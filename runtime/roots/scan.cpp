#include "runtime/roots/scan.h"

#include "runtime/nonlinear/grid.h"
#include "runtime/nonlinear/start_points.h"
#include "runtime/roots/candidates.h"
#include "runtime/roots/pieces.h"
#include "runtime/scalar/golden_section.h"

namespace camc::roots {
namespace {

using intervals::Proof;

// A little finer than the 1e-4 of the range that the manual promises.
constexpr int mostCells = 10'240;
// Operations that sampling may take: enough for `mostCells` of a formula that costs 1,000.
constexpr double scanBudget = 1.024e7;

// Bisections towards an edge of the domain.
constexpr int fullBisection = 80;  // enough to reach neighbouring numbers from anywhere
constexpr int roughBisection = 3;  // for an expensive function
constexpr int lastBisection = 16;  // for the same in its last stage, when nothing else is left to try
// How many times a cell is searched again, for roots beside a pole or a hole in the domain.
constexpr int deepestLook = 3;

// Refining is limited in proportion to the sampling, or a function like sin(1 / x) would never be done with.
constexpr long spareEvaluations = 200;
constexpr long evaluationsPerCell = 40;
constexpr int fewestEdges = 4;
constexpr int cellsPerEdge = 40;
constexpr int fewestShallowDips = 2;
constexpr int cellsPerShallowDip = 400;
// Of an expensive function, further roots are sought only until there are this many.
constexpr std::size_t mostExpensiveRoots = 3;

// A formula that costs more than this may hold a search of its own, whose work depends on the unknown.
constexpr double nestedSearchCost = 1000;
// An evaluation that takes this many times the usual work shows that such a search is failing.
constexpr double runawayWork = 50;

// Roots closer than the first share of their size may be one root found twice. Closer than the second, they are.
constexpr double closeRoots = 1e-7;
constexpr double sameRoots = 1e-12;

int cellsFor(double cost, Effort effort) {
  const double most = effort == Effort::Quick ? nonlinear::coarseCells : mostCells;
  return static_cast<int>(std::clamp(scanBudget / std::max(cost, 1.0), double{nonlinear::fewestCells}, most));
}

// Ranks roots as `findRoots` promises. Lower is better.
std::pair<bool, double> preference(const Range& range, double x) {
  if (range.near) return {false, std::abs(x - *range.near)};
  if (std::isinf(range.low)) return {x < 0, std::abs(x)};
  return {false, x};
}

class Scan {
 public:
  Scan(const System& system, Effort effort)
      : system_(system),
        effort_(effort),
        isEnclosed_(system.enclose && effort != Effort::Quick),
        equation_(system),
        pieces_(isEnclosed_ ? Pieces(system) : Pieces(range())),
        cells_(cellsFor(system.cost, effort)) {}

  Roots run() {
    const Proof proof = isEnclosed_ ? searchPieces() : Proof::NoEnclosure;
    if (proof != Proof::Proved) searchGrid();
    if (roots_.empty() && !plateau_ && effort_ == Effort::Full && pieces_.has(PieceKind::Excluded)) survey();
    Roots roots = result();
    roots.proof = proof;
    return roots;
  }

 private:
  Proof searchPieces() {
    const bool isEndless = !isFinite(range());
    if (pieces_.has(PieceKind::Unfinished)) return isEndless ? Proof::EndlessRange : Proof::OutOfWork;
    if (pieces_.has(PieceKind::Blurred)) return Proof::Undecided;
    lastEvaluation_ = std::numeric_limits<long>::max();
    examine(sampled(pieces_.points()), 0);
    const auto wasPassedOver = [&](Interval x) { return hasEnoughBefore(bestIn(x.low, x.high)); };
    const bool isExplained = std::ranges::all_of(pieces_.unexplainedBy(found_, range()), wasPassedOver);
    return isExplained && !plateau_ ? Proof::Proved : Proof::Undecided;
  }

  // Samples whatever the enclosures have not excluded.
  void searchGrid() {
    forgetRoots();
    const std::vector<double> ends = pieces_.points();
    const int stages = gridStages(range(), cells_);
    for (int stage = 0; stage < stages && roots_.empty(); ++stage) {
      edgeSteps_ = !equation_.isExpensive() ? fullBisection : stage + 1 == stages ? lastBisection : roughBisection;
      std::vector<double> grid = gridPoints(range(), cells_, stage), points;
      std::erase_if(grid, [&](double x) { return pieces_.exclude(x, x); });
      std::ranges::set_union(grid, ends, std::back_inserter(points));
      const bool mayRunLong = stages == 1 && !isFinite(range()) && mayNestSearch();
      examineGrid(mayRunLong ? sampledOutwards(std::move(points)) : sampled(points));
    }
  }

  // The message that there is no root says how close the sides come, so then the excluded pieces are sampled too. What
  // looks like a root in them is only rounding.
  void survey() {
    pieces_ = Pieces(range());
    const std::vector<double> points = gridPoints(range(), cells_, gridStages(range(), cells_) - 1);
    std::vector<Sample> samples = mayNestSearch() ? sampledOutwards(points) : sampled(points);
    edgeSteps_ = mayNestSearch() ? roughBisection : fullBisection;
    const bool ranAway = samples.size() < points.size();
    if (!ranAway) examineGrid(std::move(samples));
    forgetRoots();
  }

  void examineGrid(std::vector<Sample> samples) {
    isOnGrid_ = true;
    lastEvaluation_ = equation_.evaluations() + spareEvaluations + evaluationsPerCell * cells_;
    examine(std::move(samples), 0);
  }

  bool mayNestSearch() const { return system_.cost > nestedSearchCost && system_.workDone; }

  void forgetRoots() {
    roots_.clear();
    plateau_.reset();
  }

  bool hasEnoughBefore(double x) const {
    const std::size_t wanted = equation_.isExpensive() ? mostExpensiveRoots : 1 + mostOtherRoots;
    return roots_.size() >= wanted && prefers(roots_[0].x, x);
  }

  const Range& range() const { return equation_.range(); }
  bool prefers(double a, double b) const { return preference(range(), a) < preference(range(), b); }
  bool isSpent() const { return equation_.evaluations() > lastEvaluation_; }

  std::vector<Sample> sampled(const std::vector<double>& points) {
    std::vector<Sample> samples;
    samples.reserve(points.size() + std::size_t{fewestEdges} * fullBisection);
    for (const double x : points) samples.push_back(equation_.at(x));
    return samples;
  }

  // At absurd values of the unknown, a search nested in the formula may struggle with rounding and take a thousand
  // times as long. So sampling goes outwards from the typical size. Once both signs have been seen, or enclosures
  // have done what they can, the first such slow point ends the sampling in its direction.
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
      ended = (isEnclosed_ || (above && below)) && system_.workDone() - workBefore > runawayWork * system_.cost;
      if (ended) continue;
      samples.push_back(sample);
      above = above || sample.value > 0;
      below = below || sample.value < 0;
    }
    std::ranges::sort(samples, {}, &Sample::x);
    return samples;
  }

  // The point of an interval at which a root would rank best.
  double bestIn(double low, double high) const {
    const double preferred = range().near.value_or(std::isinf(range().low) ? 0 : low);
    return std::clamp(preferred, low, high);
  }

  void locateEdges(std::vector<Sample>& samples) {
    std::vector<std::size_t> edges;
    for (std::size_t i = 0; i + 1 < samples.size(); ++i) {
      if (samples[i].defined() != samples[i + 1].defined() && !pieces_.exclude(samples[i].x, samples[i + 1].x))
        edges.push_back(i);
    }
    std::ranges::stable_sort(edges, [&](std::size_t a, std::size_t b) { return prefers(samples[a].x, samples[b].x); });
    edges.resize(std::min<std::size_t>(edges.size(), fewestEdges + cells_ / cellsPerEdge));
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
    std::vector<Candidate> candidates =
        findCandidates(samples, equation_.isExpensive() ? 0 : fewestShallowDips + cells_ / cellsPerShallowDip);
    const auto bestCase = [&](const Candidate& candidate) {
      return bestIn(samples[candidate.first].x, samples[candidate.last].x);
    };
    std::ranges::stable_sort(candidates,
                             [&](const Candidate& a, const Candidate& b) { return prefers(bestCase(a), bestCase(b)); });
    for (const Candidate& candidate : candidates) {
      if (hasEnoughBefore(bestCase(candidate)) || isSpent()) {
        hasMore_ = true;
        break;
      }
      // An end of the range counts as a root even if the exact one is a rounding outside, as for sin(x) at pi.
      const bool isExcluded = pieces_.exclude(samples[candidate.first].x, samples[candidate.last].x);
      if (!isExcluded || candidate.kind == CandidateKind::Edge) refine(samples, candidate, depth);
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
    // A cell whose sign changes may hide two more changes. They are sought beside every pole or jump, and beside a
    // root if the cells are wider than the resolution that the manual promises.
    constexpr int promisedCells = 10'000;
    constexpr double closestToBreak = 1e-8;  // of the cell: a root can be very near a pole
    constexpr double closestToRoot = 1e-5;   // of the range: a tenth of the promise
    if (depth > 0 || !isOnGrid_ || cells_ <= nonlinear::coarseCells) return;
    const bool broken = found.kind == PointKind::Pole || found.kind == PointKind::Jump;
    if (broken || (found.kind == PointKind::Root && cells_ < promisedCells)) {
      const double cell = high.x - low.x, closest = (broken ? closestToBreak : closestToRoot * cells_) * cell;
      // In an unbounded range the cells shrink towards zero, so the cell below is narrower than this one.
      const double below = !isFinite(range()) && low.x > 0 ? std::max(low.x - cell, low.x / 4) : low.x - cell;
      lookBeside(found.x, closest, std::max(below, range().low), bracket.low.x);
      lookBeside(found.x, closest, bracket.high.x, std::min(high.x + cell, range().high));
    }
  }

  void lookBeside(double centre, double closest, double low, double high) {
    constexpr double pointsPerDecade = 6;  // tells apart roots whose distances differ by half
    std::vector<double> points = {centre <= low ? high : low};
    nonlinear::addGeometric(points, centre, closest, high - low, pointsPerDecade);
    nonlinear::keepWithin(points, low, high);
    examine(sampled(points), 1);
  }

  // A sample that lands exactly on a pole is undefined, so a very narrow gap in the domain may be a pole or a jump.
  void refineGap(const Sample& low, const Sample& high) {
    constexpr double widestShare = 1e-9, widestAtZero = 1e-30;
    if (high.x - low.x > std::max(widestShare * std::abs(high.x), widestAtZero)) return;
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
    if (depth > 0 || !isOnGrid_ || equation_.isExpensive() || run.size() > 1) return;
    constexpr double fineShare = 1e-5, coarseShare = 1e-2;
    const double closestLook = (cells_ > nonlinear::coarseCells ? fineShare : coarseShare) * (high.x - low.x);
    lookBeside(closest.x, closestLook, low.x, closest.x);
    lookBeside(closest.x, closestLook, closest.x, high.x);
  }

  // Whether a run of estimates is a plateau: too wide for one root, and without a clear trend through zero.
  static bool isFlat(std::span<const Sample> run) {
    const Sample &first = run.front(), &last = run.back();
    if (last.x - first.x <= widestRoot * std::max(std::abs(first.x), std::abs(last.x))) return false;
    return !oppositeSigns(first, last) || std::abs(last.value - first.value) < first.noise / 2;
  }

  void record(const Classification& found) {
    if (found.kind == PointKind::Nothing) return;
    if (found.kind != PointKind::Root) {
      std::optional<Classification>& kept = found.kind == PointKind::Plateau ? plateau_ : discontinuity_;
      if (!kept) kept = found;
      return;
    }
    found_.push_back(found);
    for (const Classification& known : roots_) {
      const double slack = closeRoots * std::abs(known.x);
      if (found.low <= known.high + slack && found.high >= known.low - slack && !isApart(known, found)) return;
    }
    const auto place =
        std::ranges::find_if(roots_, [&](const Classification& root) { return prefers(found.x, root.x); });
    roots_.insert(place, found);
  }

  // Whether the equation plainly fails between two roots that are very close. That is tested off centre, where a third
  // root is unlikely to be.
  bool isApart(const Classification& a, const Classification& b) {
    if (std::abs(a.x - b.x) <= sameRoots * std::abs(a.x)) return false;
    constexpr double plainFailure = 100;  // times what rounding leaves at the roots themselves
    const Sample between = equation_.at(std::lerp(a.x, b.x, scalar::goldenShare));
    return between.miss() >
           plainFailure * std::max({tolerance(between), equation_.at(a.x).miss(), equation_.at(b.x).miss()});
  }

  Roots result() const {
    Roots roots;
    if (!roots_.empty()) {
      roots.status = RootStatus::Found;
      roots.x = {roots_.front().x};
      for (std::size_t i = 1; i < roots_.size() && i <= mostOtherRoots; ++i) roots.others.push_back({roots_[i].x});
      roots.hasMore = hasMore_ || roots_.size() > 1 + mostOtherRoots;
      if (plateau_) roots.others.push_back({plateau_->x});
      std::ranges::sort(roots.others);
    } else if (plateau_) {
      roots = {RootStatus::NotUnique, {plateau_->x}, {}, {0}, {0}};
    } else if (discontinuity_) {
      roots.status = discontinuity_->kind == PointKind::Pole ? RootStatus::Pole : RootStatus::Jump;
      roots.x = {std::abs(discontinuity_->x) < nonlinear::nearlyZero ? 0 : discontinuity_->x};
    } else if (equation_.best()) {
      roots = {RootStatus::NoRoot, {equation_.best()->x}, {}, {}, {0}};
    } else {
      roots.status = RootStatus::NeverDefined;
      roots.x = {defaultStart(range())};
    }
    return roots;
  }

  const System& system_;
  Effort effort_;
  bool isEnclosed_;
  ScalarEquation equation_;
  Pieces pieces_;
  int cells_;
  bool isOnGrid_ = false;  // so that roots may hide between the samples
  bool hasMore_ = false;
  int edgeSteps_ = fullBisection;
  long lastEvaluation_ = 0;
  std::vector<Classification> roots_;  // the preferred one first
  std::vector<Classification> found_;  // also those that were taken for a root already known
  std::optional<Classification> plateau_;
  std::optional<Classification> discontinuity_;
};

}  // namespace

Roots scanForRoots(const System& system, Effort effort) { return Scan(system, effort).run(); }

Roots followScalarRoot(const System& system, double previous) {
  constexpr int mostSteps = 12;  // a root that is farther off is left to a new scan
  // The first step, as a share of the unknown. For an estimate it must show the slope above the noise.
  constexpr double firstStep = 1e-3, firstNoisyStep = 2e-2;
  // Later steps go a little past where the secant points, to get a change of sign. As multiples of the step before,
  // they are long enough to make progress, and too short to jump over a pair of roots.
  constexpr double overshoot = 1.25, leastStrides = 0.01, mostStrides = 8;
  ScalarEquation equation(system);
  const Range& range = equation.range();
  const auto sampleAt = [&](double x) { return equation.at(std::clamp(x, range.low, range.high)); };
  const auto answer = [&](const Classification& found) {
    return found.kind == PointKind::Root ? Roots{RootStatus::Found, {found.x}} : Roots{RootStatus::NoRoot, {previous}};
  };

  Sample last = sampleAt(previous);
  if (last.value == 0) return answer(classifyPoint(equation, last));
  const double probe =
      (isNoisy(last) ? firstNoisyStep : firstStep) * (previous != 0 ? std::abs(previous) : typicalSize(range));
  Sample next = sampleAt(last.x + (last.x + probe <= range.high ? probe : -probe));
  if (!oppositeSigns(last, next) && next.miss() > last.miss()) std::swap(last, next);
  for (int step = 0; step < mostSteps && last.defined() && next.defined(); ++step) {
    if (next.value == 0) return answer(classifyPoint(equation, next));
    if (oppositeSigns(last, next)) {
      const Bracket bracket = narrowSignChange(equation, last, next);
      return answer(bracket.hole ? Classification{} : classifyBracket(equation, bracket));
    }
    if (!(next.miss() < last.miss())) break;
    const double strides = std::min(overshoot * next.miss() / (last.miss() - next.miss()), mostStrides);
    const Sample farther = sampleAt(next.x + std::max(strides, leastStrides) * (next.x - last.x));
    last = next;
    next = farther;
  }
  return answer({});
}

}  // namespace camc::roots
