#include "runtime/sampling/limit_state.h"

#include <algorithm>
#include <atomic>
#include <future>

namespace camc::sampling {
namespace {

// The least work, in nanoseconds, that is worth a thread of its own.
constexpr double workPerThread = 3e5;

}  // namespace

LimitState::LimitState(const Sampling& sampling) : sampling_(sampling) {}

void LimitState::setEvent(View view, double threshold) {
  view_ = view;
  threshold_ = threshold;
}

double LimitState::cost() const { return std::max(sampling_.cost, 1.0) + 2 * static_cast<double>(variables()) + 4; }

void LimitState::forEachPiece(std::size_t pieces, double totalCost,
                              const std::function<void(unsigned, std::size_t)>& work) {
  const double useful = std::min({totalCost / workPerThread, static_cast<double>(pieces), 1.0 * sampling_.threads});
  const unsigned workers = std::max(1U, static_cast<unsigned>(useful));
  while (functions_.size() < workers) functions_.push_back(sampling_.makeFunction());

  std::atomic<std::size_t> next = 0;
  const auto drain = [&](unsigned worker) {
    for (std::size_t piece = next++; piece < pieces; piece = next++) work(worker, piece);
  };
  std::vector<std::future<void>> others;
  // With both launch policies, the work runs on this thread if the system refuses a new one.
  for (unsigned worker = 1; worker < workers; ++worker) {
    others.push_back(std::async(std::launch::async | std::launch::deferred, drain, worker));
  }
  drain(0);
  for (auto& other : others) other.get();
}

void LimitState::evaluate(unsigned worker, const double* u, std::size_t count, double* out) {
  functions_[worker](u, count, out);
  if (view_ == View::Negated) std::transform(out, out + count, out, std::negate());
  if (view_ == View::Domain) std::transform(out, out + count, out, [](double x) { return std::isnan(x) ? -1 : 1; });
}

std::vector<double> LimitState::at(std::span<const Point> points) {
  constexpr double costlySample = 1000;  // nanoseconds; from here, small pieces pay by keeping the threads evenly busy
  const std::size_t pieceSize = cost() > costlySample ? batchMultiple : 8 * batchMultiple;
  const std::size_t pieces = (points.size() + pieceSize - 1) / pieceSize;
  std::vector<double> values(padded(points.size()));
  forEachPiece(pieces, cost() * static_cast<double>(points.size()), [&](unsigned worker, std::size_t piece) {
    const std::size_t first = piece * pieceSize;
    const std::size_t count = std::min(pieceSize, values.size() - first);
    std::vector<double> u(count * variables());
    for (std::size_t i = 0; i < count; ++i) {
      const Point& point = points[std::min(first + i, points.size() - 1)];
      for (std::size_t k = 0; k < point.size(); ++k) u[k * count + i] = point[k];
    }
    evaluate(worker, u.data(), count, &values[first]);
  });
  countEvaluations(values.size());
  values.resize(points.size());
  for (double& value : values) {
    if (!std::isnan(value)) continue;
    value = infinity;
    noteOutsideDomain();
  }
  return values;
}

}  // namespace camc::sampling
