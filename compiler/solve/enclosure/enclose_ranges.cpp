// The encloser's `highest` and `integral`, where they stand inside what is being proved.
//
// The range is cut into pieces, and the body is enclosed over each piece and the outer box together. The body's
// variable is `from + share * (to - from)`, so the ends may depend on the outer inputs too. Cutting stops once the
// doubt that comes from the pieces' width is small beside the doubt that comes from the outer box.
#include <algorithm>

#include "compiler/solve/enclosure/encloser.h"

namespace camc::enclosure {
namespace {

using graph::definitionOf;
using graph::Op;

constexpr double shareOfOuterDoubt = 0.1;
// Where the outer box is a point: well inside what a proof promises, and within reach of the pieces allowed.
constexpr double finestExtreme = 1e-10;
constexpr double finestIntegral = 1e-7;
constexpr std::size_t mostPiecesOfExtreme = 256;
constexpr std::size_t mostPiecesOfIntegral = 2048;
// An outer box so wide that its slopes are unbounded is better cut itself.
constexpr std::size_t piecesBeforeGivingUp = 24;

}  // namespace

void Encloser::call(const Step& step) {
  Enclosure& result = registers_[step.result];
  auto isFault = [this](Register end) { return registers_[end].value.isEmpty(); };
  auto isEndless = [this](Register end) { return !registers_[end].value.isBounded(); };
  if (step.body == nullptr) return giveUp(result);
  if (std::ranges::any_of(step.arguments, isFault)) return result.setNumber(graph::fault);
  if (std::ranges::any_of(step.arguments, isEndless) ||
      inputsInUse_ + step.body->inputs.size() > intervals::mostDirections)
    return giveUp(result);
  const graph::ProcedureKind kind = graph_.procedures[graph_[step.node].index]->kind;
  if (kind == graph::ProcedureKind::Highest) {
    highest(step);
  } else if (kind == graph::ProcedureKind::Root) {
    root(step);
  } else {
    integral(step);
  }
  for (Register end : step.arguments) result.mayFault |= registers_[end].mayFault;
}

Encloser::Piece Encloser::enclosePiece(const Step& step, intervals::Box shares) {
  const Directions outer = activeDirections();
  Enclosure share;
  Enclosure span;
  Enclosure offset;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const Enclosure& from = registers_[step.arguments[2 * i]];
    const Enclosure& to = registers_[step.arguments[2 * i + 1]];
    Enclosure& x = registers_[step.body->inputs[i]];
    rule_.seed(share, inputsInUse_ + i, shares[i]);
    rule_.function(definitionOf(Op::Subtract), to, from, span);
    rule_.function(definitionOf(Op::Multiply), share, span, offset);
    rule_.function(definitionOf(Op::Add), from, offset, x);
    x.value = intersect(x.value, hull(from.value, to.value));
  }
  inputsInUse_ += shares.size();
  run(*step.body);
  inputsInUse_ -= shares.size();
  Piece piece{std::move(shares), registers_[step.body->outputs[0]]};
  const Enclosure& body = piece.body;
  piece.atCentre = body.value.isEmpty() ? body.value : intersect(body.value, body.centre + rule_.change(body, ~outer));
  return piece;
}

// Halves the piece of the highest priority until the pieces, which form a heap, suffice.
std::vector<Encloser::Piece> Encloser::refine(const Step& step, const std::function<double(const Piece&)>& priority,
                                              const std::function<bool(const std::vector<Piece>&)>& suffices,
                                              std::size_t mostPieces) {
  const intervals::Box whole(step.body->inputs.size(), {0, 1});
  std::vector<Piece> pieces;
  bool alwaysFaults = false;
  auto add = [&](intervals::Box shares) {
    Piece& piece = pieces.emplace_back(enclosePiece(step, std::move(shares)));
    alwaysFaults = alwaysFaults || piece.body.value.isEmpty();
    piece.priority = alwaysFaults ? 0 : priority(piece);
    std::push_heap(pieces.begin(), pieces.end());
  };
  add(whole);
  while (!alwaysFaults && pieces.size() < mostPieces && !suffices(pieces)) {
    const Piece& worst = pieces.front();
    if (pieces.size() >= piecesBeforeGivingUp && !rule_.change(worst.body, activeDirections()).isBounded()) break;
    Enclosure inner{.value = worst.body.value, .directions = (Directions{1} << whole.size()) - 1};
    for (std::size_t i = 0; i < whole.size(); ++i) inner.slopes[i] = worst.body.slope(inputsInUse_ + i);
    const std::size_t cut = intervals::inputToCut(worst.shares, whole, inner);
    if (cut == whole.size()) break;
    intervals::Box lower = worst.shares;
    intervals::Box upper = worst.shares;
    lower[cut].high = upper[cut].low = worst.shares[cut].midpoint();
    std::pop_heap(pieces.begin(), pieces.end());
    pieces.pop_back();
    add(std::move(lower));
    add(std::move(upper));
  }
  return alwaysFaults ? std::vector<Piece>() : std::move(pieces);
}

void Encloser::highest(const Step& step) {
  const Directions outer = activeDirections();
  // What the extreme is at least: at the outer midpoint, and all over the outer box.
  double reachedAtCentre = -intervals::infinity;
  double reached = -intervals::infinity;
  auto priority = [&](const Piece& piece) {
    reachedAtCentre = std::max(reachedAtCentre, piece.body.centre.low);
    reached = std::max({reached, piece.body.value.low, (piece.body.centre + rule_.change(piece.body, outer)).low});
    return piece.atCentre.high;
  };
  auto suffices = [&](const std::vector<Piece>& pieces) {
    const Enclosure& top = pieces.front().body;
    const double outerDoubt = rule_.change(top, outer).width();
    const double allowed = std::max(finestExtreme * std::abs(reachedAtCentre), shareOfOuterDoubt * outerDoubt);
    return std::isfinite(allowed) && pieces.front().priority <= reachedAtCentre + allowed;
  };
  const std::vector<Piece> pieces = refine(step, priority, suffices, mostPiecesOfExtreme);

  // The extreme has the slopes of the body at the places where it may lie (Danskin's theorem).
  Enclosure& result = registers_[step.result];
  result.setConstant(Interval::empty(), pieces.empty());
  if (pieces.empty()) return;
  for (const Piece& piece : pieces) {
    if (piece.body.value.high >= reached) result.join(piece.body);
    result.mayFault |= piece.body.mayFault;
  }
  result.directions &= outer;
  result.value.low = reached;
  result.centre = {reachedAtCentre, pieces.front().priority};
  rule_.tighten(result);
}

void Encloser::integral(const Step& step) {
  const Directions outer = activeDirections();
  auto meanAtCentre = [this](const Piece& piece) {
    return intersect(piece.atCentre, intervals::meanValue(piece.body, inputsInUse_, piece.shares[0]));
  };
  auto priority = [&](const Piece& piece) { return meanAtCentre(piece).width() * piece.shares[0].width(); };
  auto suffices = [&](const std::vector<Piece>& pieces) {
    if (!std::has_single_bit(pieces.size())) return false;  // so that adding up costs no more than enclosing
    double doubt = 0;
    double allowed = 0;
    for (const Piece& piece : pieces) {
      const double outerDoubt = std::min(rule_.change(piece.body, outer).width(), piece.body.value.width());
      doubt += piece.priority;
      allowed += piece.shares[0].width() *
                 std::max(finestIntegral * piece.body.centre.leastMagnitude(), shareOfOuterDoubt * outerDoubt);
    }
    return std::isfinite(allowed) && doubt <= allowed && pieces.size() >= piecesBeforeGivingUp;
  };
  const std::vector<Piece> pieces = refine(step, priority, suffices, mostPiecesOfIntegral);

  // An integral has a value even where its body lacks one at a single point, so nothing is known beside a fault.
  Enclosure& result = registers_[step.result];
  auto isIrregular = [](const Piece& piece) { return piece.body.mayFault || !piece.body.value.isBounded(); };
  if (pieces.empty() || std::ranges::any_of(pieces, isIrregular)) return giveUp(result);
  Enclosure mean{.directions = outer, .slopes = {}};
  for (const Piece& piece : pieces) {
    const Interval weight = Interval::point(piece.shares[0].high) - piece.shares[0].low;
    mean.value = mean.value + piece.body.value * weight;
    mean.centre = mean.centre + meanAtCentre(piece) * weight;
    intervals::forEach(outer, [&](std::size_t i) { mean.slopes[i] = mean.slopes[i] + piece.body.slope(i) * weight; });
  }
  rule_.tighten(mean);
  Enclosure span;
  rule_.function(definitionOf(Op::Subtract), registers_[step.arguments[1]], registers_[step.arguments[0]], span);
  rule_.function(definitionOf(Op::Multiply), mean, span, result);
}

}  // namespace camc::enclosure
