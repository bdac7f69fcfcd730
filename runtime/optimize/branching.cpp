#include "runtime/optimize/branching.h"

#include <numeric>

namespace camc::optimize {
namespace {

// Rounding alone makes an enclosure about as wide as a box of this share of its place.
constexpr double finestCut = 1e-14;
// A range whose ends differ by more than this factor is cut by ratio.
constexpr double widestRatio = 16;
// An equation holds to 1e-12 of its largest term, so beyond this multiple of its size an unknown drowns the others.
constexpr double remoteFactor = 1e9;
// A linear program makes light of a steep row but not of a curved one, so steepness counts for this much less.
constexpr double weightOfSteepness = 0.01;
// Above this, a whole number and the next are not both doubles.
constexpr double largestCountable = 0x1p52;

bool isEndless(Interval range) { return range.magnitude() >= intervals::largest; }

// From 0 to 1: how much of the row's enclosure is outside what is allowed, where a half counts as all.
double shareInDoubt(const EnclosedRow& row) {
  const Interval value = row.value.value;
  const Interval allowed = row.mayBeAllowed();
  const double outside = (value.high > allowed.high ? value.high - allowed.high : 0) +
                         (value.low < allowed.low ? allowed.low - value.low : 0);
  if (outside == 0) return 0;
  return std::isfinite(value.width()) ? std::min(1.0, 2 * outside / value.width()) : 1;
}

}  // namespace

Branching::Branching(Box whole, nonlinear::Vector sizes) : whole_(std::move(whole)), sizes_(std::move(sizes)) {}

bool Branching::isRemote(std::size_t unknown, double x) const {
  const double end = x > 0 ? whole_[unknown].high : whole_[unknown].low;
  return std::abs(end) >= intervals::largest && std::abs(x) > remoteFactor * std::max(sizes_[unknown], 1.0);
}

bool Branching::canCut(const Box& box, std::size_t input) const {
  const Interval range = box[input];
  if (isSwitch(input)) return !range.isPoint() && range.magnitude() < largestCountable;
  return range.width() > std::max(finestCut * range.magnitude(), intervals::smallest);
}

double Branching::relativeWidth(const Box& box, std::size_t input) const {
  const Interval range = box[input];
  if (isSwitch(input)) return 1;
  const double size =
      isEndless(whole_[input]) ? std::max(sizes_[input], range.leastMagnitude()) : whole_[input].width();
  return std::log1p(std::min(range.width() / size, intervals::largest));
}

double Branching::middle(const Box& box, std::size_t unknown) const {
  const Interval range = box[unknown];
  const double size = sizes_[unknown];
  const double near = range.leastMagnitude();
  const double far = range.magnitude();
  const double sign = range.high == far ? 1 : -1;
  if (isEndless(whole_[unknown]) && far > widestRatio * std::max(near, size)) {
    // Outwards from the usual size, doubling the exponent at each cut.
    if (range.low < 0 && range.high > 0) return 0;
    const double from = std::max(near, size);
    return sign * from * std::min(std::sqrt(far) / std::sqrt(from), std::max(std::sqrt(widestRatio), from / size));
  }
  if (near > 0 && far > widestRatio * near && near * widestRatio * widestRatio > std::min(size, far))
    return sign * std::sqrt(near) * std::sqrt(far);
  return intervals::splitPoint(range, size);
}

std::pair<Interval, Interval> Branching::halves(const Box& box, std::size_t input) const {
  const Interval range = box[input];
  if (isSwitch(input)) {
    const double last = std::floor(range.midpoint());
    return {{range.low, last}, {last + 1, range.high}};
  }
  const double wanted = middle(box, input);
  const double cut = range.low < wanted && wanted < range.high ? wanted : range.midpoint();
  return {{range.low, cut}, {cut, range.high}};
}

// Where some slopes are unbounded, only those inputs count, each by its width.
Branching::ByInput Branching::causesOfDoubt(const Box& box, const intervals::Enclosure& row, const ByInput& widths) {
  ByInput bounded{};
  ByInput unbounded{};
  for (std::size_t j = 0; j < box.size(); ++j) {
    const Interval slope = row.slope(j);
    if (widths[j] == 0 || slope.isZero()) continue;
    bounded[j] = (slope.width() + weightOfSteepness * slope.magnitude()) * box[j].width();
    if (!(bounded[j] < intervals::largest / intervals::mostDirections)) unbounded[j] = widths[j];
  }
  return unbounded == ByInput{} ? bounded : unbounded;
}

// Each row in doubt has one vote, which it shares among the inputs that cause the doubt.
std::optional<std::size_t> Branching::inputToCut(const Box& box, std::span<const EnclosedRow> rows) const {
  ByInput widths{};
  for (std::size_t j = 0; j < box.size(); ++j) widths[j] = canCut(box, j) ? relativeWidth(box, j) : 0;
  ByInput votes{};
  for (const EnclosedRow& row : rows) {
    const double vote = shareInDoubt(row);
    if (vote == 0) continue;
    const ByInput causes = causesOfDoubt(box, row.value, widths);
    const double total = std::accumulate(causes.begin(), causes.end(), 0.0);
    for (std::size_t j = 0; total > 0 && j < box.size(); ++j) votes[j] += vote * (causes[j] / total);
  }
  std::optional<std::size_t> chosen;
  for (std::size_t j = 0; j < box.size(); ++j) {
    if (widths[j] > 0 && (!chosen || std::pair(votes[j], widths[j]) > std::pair(votes[*chosen], widths[*chosen])))
      chosen = j;
  }
  return chosen;
}

}  // namespace camc::optimize
