#include "runtime/sampling/window.h"

#include <algorithm>

namespace camc::sampling {
namespace {

// On each side of the quantile the window keeps this many standard errors, within limits on the number of entries.
constexpr double keptErrors = 8;
constexpr std::size_t leastKept = 64;
constexpr std::size_t mostKept = 1U << 18U;

constexpr double largestWeight = 1e100;  // so that sums of squares cannot overflow

}  // namespace

void QuantileWindow::add(const Tally& run) {
  samples_ += static_cast<double>(run.samples);

  const double logFraction = std::log(fraction_);
  for (const Hit& hit : run.kept) {
    const double weight = hit.logWeight == 0 ? 1 / fraction_ : std::exp(hit.logWeight - logFraction);
    const double bounded = std::min(weight, largestWeight);
    if (hit.value >= bottom_) {
      entries_.push_back({hit.value, bounded, square(bounded)});
    } else {
      below_.weight += bounded;
      below_.squares += square(bounded);
    }
  }
  std::ranges::sort(entries_, {}, &Entry::value);
  mergeTies();
  narrow();
}

void QuantileWindow::mergeTies() {
  std::size_t distinct = 0;
  for (const Entry entry : entries_) {
    if (distinct > 0 && entries_[distinct - 1].value == entry.value) {
      entries_[distinct - 1].weight += entry.weight;
      entries_[distinct - 1].squares += entry.squares;
    } else {
      entries_[distinct++] = entry;
    }
  }
  entries_.resize(distinct);
}

void QuantileWindow::narrow() {
  const double reach = keptErrors * relativeError();
  const std::size_t centre = position(1);
  const std::size_t above = std::clamp(position(1 + reach) - centre, leastKept, mostKept);
  const std::size_t under = std::clamp(centre - position(1 - reach), leastKept, mostKept);
  if (centre + above + 1 < entries_.size()) {
    top_ = entries_[centre + above + 1].value;
    entries_.resize(centre + above + 1);
  }
  if (centre <= under) return;
  const auto first = entries_.begin() + static_cast<std::ptrdiff_t>(centre - under);
  for (auto entry = entries_.begin(); entry != first; ++entry) {
    below_.weight += entry->weight;
    below_.squares += entry->squares;
  }
  bottom_ = first->value;
  entries_.erase(entries_.begin(), first);
}

// The index of the first entry at which the cumulative weight reaches that multiple of the fraction.
std::size_t QuantileWindow::position(double multiple) const {
  double weight = below_.weight;
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    weight += entries_[i].weight;
    if (weight >= multiple * samples_) return i;
  }
  return entries_.size();
}

double QuantileWindow::value(double multiple) const {
  const std::size_t at = position(multiple);
  return at < entries_.size() ? entries_[at].value : top_;
}

double QuantileWindow::relativeVariance() const {
  Entry sum = below_;
  for (const Entry& entry : entries_) {
    // Of the last entry, which may hold many tied samples, only the part up to the quantile counts.
    const double part = std::clamp((samples_ - sum.weight) / entry.weight, 0.0, 1.0);
    if (entry.weight == 0) continue;
    sum.weight += part * entry.weight;
    sum.squares += part * entry.squares;
  }
  return sum.weight > 0 ? std::max(0.0, samples_ * sum.squares / square(sum.weight) - 1) : 1 / fraction_;
}

double QuantileWindow::errorFor(double relativeError) const {
  // The error is read from the slope of the quantile function. A span of two standard errors each way holds more
  // samples than one, and so gives a steadier slope.
  const double span = relativeError < 0.1 ? 2 : 1;
  const double low = value(1 - span * relativeError);
  const double high = value(1 + span * relativeError);
  return low == high ? 0 : (high - low) / (2 * span);
}

bool QuantileWindow::tied() const {
  constexpr double manySamples = 30;
  const std::size_t at = position(1);
  if (at == entries_.size()) return top_ == infinity && entries_.empty();
  const double reach = 5 * relativeError();
  return value(1 - reach) == value(1 + reach) && square(entries_[at].weight) > manySamples * entries_[at].squares;
}

bool QuantileWindow::bracketed() const {
  return below_.weight < samples_ && (position(1) < entries_.size() || top_ == infinity);
}

}  // namespace camc::sampling
