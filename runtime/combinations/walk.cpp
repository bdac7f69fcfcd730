#include "runtime/combinations/walk.h"

#include <algorithm>
#include <cmath>
#include <random>

namespace camc::combinations {
namespace {

// For each list, the steps without a gain after which a walk starts again.
constexpr std::size_t patience = 400;

bool isBetter(const Trial& a, const Trial& b) {
  if (std::isnan(a.score)) return std::isnan(b.score) && a.miss < b.miss;
  return std::isnan(b.score) || a.score < b.score;
}

// Uses only the engine's own output, which unlike the library's distributions is the same everywhere.
class Stepper {
 public:
  explicit Stepper(const Box& box) : box_(box) {}

  Combination anywhere() {
    Combination combination = box_.low;
    for (std::size_t i = 0; i < combination.size(); ++i) combination[i] += below(box_.high[i] - box_.low[i] + 1);
    return combination;
  }

  // Mostly two or three positions move, since along a limit one must give what another takes.
  Combination near(Combination combination) {
    do {
      const std::uint32_t i = below(static_cast<std::uint32_t>(combination.size()));
      const std::uint32_t width = box_.high[i] - box_.low[i];
      const std::uint32_t step = 1 + below(below(4) == 0 ? width + 1 : 2);
      combination[i] = below(2) == 0 ? combination[i] + std::min(step, box_.high[i] - combination[i])
                                     : combination[i] - std::min(step, combination[i] - box_.low[i]);
    } while (below(3) != 0);
    return combination;
  }

 private:
  std::uint32_t below(std::uint32_t end) { return static_cast<std::uint32_t>(engine_() % end); }

  const Box& box_;
  std::mt19937_64 engine_;  // NOLINT(cert-msc51-cpp): results must repeat
};

}  // namespace

void walk(const Box& box, Combination start, const std::function<std::optional<Trial>(const Combination&)>& tryOne) {
  Stepper stepper(box);
  for (Combination here = std::move(start); std::optional<Trial> standing = tryOne(here); here = stepper.anywhere()) {
    for (std::size_t idle = 0; idle < patience * here.size(); ++idle) {
      Combination next = stepper.near(here);
      if (next == here) continue;
      const std::optional<Trial> trial = tryOne(next);
      if (!trial) return;
      if (isBetter(*standing, *trial)) continue;
      if (isBetter(*trial, *standing)) idle = 0;
      here = std::move(next);
      standing = trial;
    }
  }
}

}  // namespace camc::combinations
