#include "runtime/roots/krawczyk.h"

#include <algorithm>

namespace camc::roots {

using nonlinear::Matrix;
using nonlinear::Vector;

Linearisation::Linearisation(Box box, std::span<const Enclosure> outputs) : box_(std::move(box)), rows_(box_.size()) {
  const std::size_t size = box_.size();
  bool isBounded = true;
  for (std::size_t i = 0; i < size; ++i) {
    const Enclosure& residual = outputs[i];
    const bool hasCentre = !residual.value.isEmpty() && !residual.centre.isEmpty() && residual.centre.isBounded();
    rows_[i] = {hasCentre ? residual.centre : Interval::entire(), toleranceOver(outputs[size + i]), Box(size)};
    for (std::size_t j = 0; j < size; ++j) rows_[i].slopes[j] = residual.slope(j);
    isBounded = isBounded && hasCentre && std::ranges::all_of(rows_[i].slopes, &Interval::isBounded);
    mayFault_ = mayFault_ || residual.mayFault;
  }
  if (isBounded) precondition();
}

void Linearisation::precondition() {
  const std::size_t size = box_.size();
  Matrix middle(size, size);
  for (std::size_t i = 0; i < size; ++i)
    std::ranges::transform(rows_[i].slopes, middle.row(i).begin(), &Interval::midpoint);
  const Matrix weights = inverse(middle);
  if (!std::ranges::all_of(weights.entries, [](double entry) { return std::isfinite(entry); })) return;
  preconditioned_.assign(size, {.slopes = Box(size)});
  for (std::size_t i = 0; i < size; ++i) {
    Row& sum = preconditioned_[i];
    for (std::size_t k = 0; k < size; ++k) {
      if (weights(i, k) == 0) continue;
      sum.centre = sum.centre + rows_[k].centre * weights(i, k);
      sum.tolerance = sum.tolerance + rows_[k].tolerance * weights(i, k);
      for (std::size_t j = 0; j < size; ++j) sum.slopes[j] = sum.slopes[j] + rows_[k].slopes[j] * weights(i, k);
    }
  }
}

// An entry of I - Y J.
Interval Linearisation::departure(std::size_t row, std::size_t column) const {
  return (row == column ? 1.0 : 0.0) - preconditioned_[row].slopes[column];
}

// It is enough that C = |I - Y J| shrinks some positive vector. If any does, the series v + C v + C C v + ... tends to
// one.
bool Linearisation::isRegular() const {
  constexpr int mostTerms = 8;
  constexpr double shrinks = 0.999;  // far more than the rounding of these sums
  if (preconditioned_.empty() || mayFault_) return false;
  const std::size_t size = box_.size();
  Matrix departures(size, size);
  Vector widths(size);
  for (std::size_t i = 0; i < size; ++i) {
    widths[i] = std::max(box_[i].width(), intervals::clearOfUnderflow);
    for (std::size_t j = 0; j < size; ++j) departures(i, j) = departure(i, j).magnitude();
    if (departures(i, i) >= 1) return false;
  }
  Vector sum = widths;
  for (int term = 0; term < mostTerms; ++term) {
    const Vector image = times(departures, sum);
    if (std::ranges::equal(image, sum, [](double after, double before) { return after < shrinks * before; }))
      return true;
    for (std::size_t i = 0; i < size; ++i) sum[i] = std::max(widths[i], image[i]) + image[i];
  }
  return false;
}

Box Linearisation::krawczykImage() const {
  Box image(box_.size());
  for (std::size_t i = 0; i < image.size(); ++i) {
    Interval step = -preconditioned_[i].centre;
    for (std::size_t j = 0; j < image.size(); ++j) step = step + departure(i, j) * (box_[j] - box_[j].midpoint());
    image[i] = box_[i].midpoint() + step;
  }
  return image;
}

// Solves the row for one unknown. False if nothing is left of the box.
bool Linearisation::narrow(const Row& row, std::size_t unknown, Box& box) const {
  if (row.slopes[unknown].contains(0)) return true;
  Interval rest = row.centre + row.tolerance;
  for (std::size_t j = 0; j < box.size(); ++j) {
    if (j != unknown) rest = rest + row.slopes[j] * (box[j] - box_[j].midpoint());
  }
  box[unknown] = intersect(box[unknown], box_[unknown].midpoint() - rest / row.slopes[unknown]);
  return !box[unknown].isEmpty();
}

// The plain rows do more for a wide box, and the preconditioned ones for a narrow box.
std::optional<Box> Linearisation::contracted() const {
  Box box = box_;
  for (const Row& row : rows_) {
    for (std::size_t j = 0; j < box.size(); ++j) {
      if (!narrow(row, j, box)) return std::nullopt;
    }
  }
  for (std::size_t i = 0; i < preconditioned_.size(); ++i) {
    if (!narrow(preconditioned_[i], i, box)) return std::nullopt;
  }
  return box;
}

}  // namespace camc::roots
