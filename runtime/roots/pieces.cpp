#include "runtime/roots/pieces.h"

#include <algorithm>
#include <deque>
#include <map>

#include "runtime/scalar/golden_section.h"

namespace camc::roots {
namespace {

// A proof ends when either runs out. A root takes a few boxes, a pole or a jump a hundred, and a ratio such as
// x / (1 + x) a few thousand to follow out to 1e300. The work is a few times that of the scan which it saves.
constexpr int mostBoxes = 12'000;
constexpr double mostWork = 4e7;

// A piece of no more numbers than this is not cut: each of them is tried.
constexpr int speckSpacings = 8;

bool isNextToZero(Interval x) { return x.magnitude() <= nonlinear::tiny; }
bool isSpeck(Interval x) { return isNextToZero(x) || x.width() <= speckSpacings * spacingAt(x.leastMagnitude()); }

bool isOfUsualSize(Interval x) {
  return x.magnitude() >= nonlinear::smallestUsualSize && x.leastMagnitude() <= nonlinear::largestUsualSize;
}

class Cutter {
 public:
  explicit Cutter(const System& system)
      : equation_(system.enclose, {system.unknowns.front().low, system.unknowns.front().high}) {}

  // The widest pieces come first and absurd sizes last, so that one hopeless place does not use up the work of the
  // rest.
  std::vector<Piece> run() {
    std::vector<Piece> pieces;
    std::deque<Interval> usual{equation_.range()}, absurd;
    while (!usual.empty() || !absurd.empty()) {
      std::deque<Interval>& open = usual.empty() ? absurd : usual;
      const Interval x = open.front();
      open.pop_front();
      const bool isSpent = equation_.boxes() > mostBoxes || equation_.work() > mostWork;
      if (const std::optional<PieceKind> kind = isSpent ? PieceKind::Unfinished : kindOf(x)) {
        pieces.push_back({x, *kind});
        continue;
      }
      const double cut = equation_.cutOf(x);
      for (const Interval half : {Interval{x.low, cut}, Interval{cut, x.high}})
        (isOfUsualSize(half) ? usual : absurd).push_back(half);
    }
    std::ranges::sort(pieces, {}, [](const Piece& piece) { return piece.x.low; });
    return pieces;
  }

 private:
  enum class Standing : std::uint8_t { Negative, Positive, Level, NoRoot, Blurred };

  Standing standingAt(double x) {
    const auto [place, isNew] = standings_.try_emplace(x);
    if (!isNew) return place->second;
    const Bounds bounds = equation_.at(x);
    return place->second = bounds.sign() != 0   ? (bounds.sign() > 0 ? Standing::Positive : Standing::Negative)
                           : bounds.hasNoRoot() ? Standing::NoRoot
                           : bounds.isLevel()   ? Standing::Level
                                                : Standing::Blurred;
  }

  std::optional<PieceKind> kindOfMonotonic(Interval x) {
    const Standing low = standingAt(x.low), high = standingAt(x.high);
    if (std::max(low, high) > Standing::Level) return std::nullopt;
    if (low == Standing::Level) return high == Standing::Level ? PieceKind::Level : PieceKind::LeavesZero;
    if (high == Standing::Level) return PieceKind::ReachesZero;
    return low == high ? PieceKind::Excluded : PieceKind::Crossing;
  }

  // The inner point is off centre, where a root is unlikely to be.
  bool isBlurred(Interval x, const Bounds& bounds) {
    const auto isBlurredAt = [this](double point) { return standingAt(point) == Standing::Blurred; };
    return bounds.residual.centre.leastMagnitude() <= toleranceOver(bounds.scale).high && isBlurredAt(x.low) &&
           isBlurredAt(x.high) && isBlurredAt(std::lerp(x.low, equation_.cutOf(x), 1 - scalar::goldenShare));
  }

  // Nothing if it must be cut.
  std::optional<PieceKind> kindOf(Interval x) {
    const Bounds bounds = equation_.over(x);
    if (bounds.hasNoRoot()) return PieceKind::Excluded;
    if (bounds.isLevel()) return PieceKind::Level;
    if (const std::optional<PieceKind> kind = bounds.trend() != 0 ? kindOfMonotonic(x) : std::nullopt) return kind;
    if (isSpeck(x)) {
      const bool isContinuous = !bounds.residual.mayFault && bounds.residual.slope(0).isBounded();
      return isContinuous ? PieceKind::Speck : PieceKind::Break;
    }
    return isBlurred(x, bounds) ? std::optional(PieceKind::Blurred) : std::nullopt;
  }

  EnclosedEquation equation_;
  std::map<double, Standing> standings_;
};

// Whether two neighbours lie round the same root.
bool shareRoot(PieceKind lower, PieceKind upper) {
  const auto isInner = [](PieceKind kind) {
    return kind == PieceKind::Level || kind == PieceKind::Speck || kind == PieceKind::Break;
  };
  return (isInner(lower) || lower == PieceKind::ReachesZero) && (isInner(upper) || upper == PieceKind::LeavesZero);
}

// Level pieces belong to a root only as far as it was seen to reach. Beyond that they may hide another.
bool explains(const Classification& root, std::span<const Piece> run, const Range& range) {
  if (root.high < run.front().x.low || root.low > run.back().x.high) return false;
  const double slack = root.high - root.low + 2 * sharpWidth * (root.x != 0 ? std::abs(root.x) : typicalSize(range));
  return std::ranges::all_of(run, [&](const Piece& piece) {
    return piece.kind != PieceKind::Level || (piece.x.low >= root.low - slack && piece.x.high <= root.high + slack);
  });
}

}  // namespace

Pieces::Pieces(const System& system) {
  for (const Piece& piece : Cutter(system).run()) {
    const bool joins = piece.kind == PieceKind::Excluded || piece.kind >= PieceKind::Blurred;
    if (joins && !pieces_.empty() && pieces_.back().kind == piece.kind) {
      pieces_.back().x.high = piece.x.high;
    } else {
      pieces_.push_back(piece);
    }
  }
}

bool Pieces::has(PieceKind kind) const { return std::ranges::count(pieces_, kind, &Piece::kind) > 0; }

bool Pieces::exclude(double low, double high) const {
  const auto piece = std::ranges::lower_bound(pieces_, high, {}, [](const Piece& each) { return each.x.high; });
  return piece != pieces_.end() && piece->kind == PieceKind::Excluded && piece->x.low <= low;
}

std::vector<double> Pieces::points() const {
  std::vector<double> points;
  for (const auto& [x, kind] : pieces_) {
    if (std::isfinite(x.low)) points.push_back(x.low);
    if (kind == PieceKind::Level && !isSpeck(x)) points.push_back(x.midpoint());
    if ((kind != PieceKind::Speck && kind != PieceKind::Break) || isNextToZero(x)) continue;
    while (std::nextafter(points.back(), infinity) < x.high) points.push_back(std::nextafter(points.back(), infinity));
  }
  if (const Interval last = pieces_.back().x; std::isfinite(last.high) && !last.isPoint()) points.push_back(last.high);
  return points;
}

std::vector<Interval> Pieces::unexplainedBy(std::span<const Classification> found, const Range& range) const {
  std::vector<Interval> unexplained;
  for (auto first = pieces_.begin(), end = first; first != pieces_.end(); first = end) {
    for (++end; end != pieces_.end() && shareRoot((end - 1)->kind, end->kind);) ++end;
    const std::span run(first, end);
    const auto needsNoRoot = [](const Piece& piece) {
      return piece.kind == PieceKind::Excluded || piece.kind == PieceKind::Break;
    };
    if (std::ranges::all_of(run, needsNoRoot)) continue;
    if (std::ranges::none_of(found, [&](const Classification& root) { return explains(root, run, range); }))
      unexplained.push_back({run.front().x.low, run.back().x.high});
  }
  return unexplained;
}

}  // namespace camc::roots
