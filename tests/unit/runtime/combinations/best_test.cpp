// Expected values come from going through every combination, or are closed forms.
#include "runtime/combinations/best.h"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <random>

using namespace camc::combinations;

namespace {

constexpr double tie = 1e-9;

// Three lists with a random score for each combination. Many tie, exactly or nearly, and a third are ruled out.
std::map<Combination, double> randomScores(const Combination& counts, std::mt19937& engine) {
  std::map<Combination, double> scores;
  for (std::uint32_t i = 0; i < counts[0] * counts[1] * counts[2]; ++i) {
    const auto level = static_cast<double>(engine() % 30);
    const double score = level < 10 ? ruledOut : level + static_cast<double>(engine() % 5) * 0.4 * tie;
    scores[{i / counts[2] / counts[1], i / counts[2] % counts[1], i % counts[2]}] = score;
  }
  return scores;
}

std::optional<Combination> firstOfTheLeast(const std::map<Combination, double>& scores) {
  double least = HUGE_VAL;
  for (const auto& entry : scores) least = std::fmin(least, entry.second);
  const auto first = std::ranges::find_if(scores, [&](const auto& entry) { return entry.second <= least + tie; });
  return first == scores.end() ? std::nullopt : std::optional(first->first);
}

bool holds(const Box& box, const Combination& combination) {
  for (std::size_t k = 0; k < combination.size(); ++k) {
    if (combination[k] < box.low[k] || combination[k] > box.high[k]) return false;
  }
  return true;
}

Bound noBound(const Box&, double, double) { return {-HUGE_VAL, 1}; }

}  // namespace

TEST_CASE("the first of those that tie with the least wins, whatever the bounds and the screen") {
  for (unsigned seed = 0; seed < 200; ++seed) {
    std::mt19937 engine(seed);
    auto upTo = [&](std::uint32_t most) { return 1 + static_cast<std::uint32_t>(engine() % most); };
    Problem problem{.counts = {upTo(7), upTo(7), upTo(7)}};
    const std::map<Combination, double> scores = randomScores(problem.counts, engine);
    problem.tryOne = [&](const Combination& combination, double) { return Trial{scores.at(combination), tie, 0, 1}; };
    problem.bound = [&, slack = seed % 3 * 2.0](const Box& box, double, double) {
      double least = ruledOut;
      for (const auto& entry : scores) least = holds(box, entry.first) ? std::fmin(least, entry.second) : least;
      return Bound{least - slack, seed % 5 == 0 ? 5 : 0.1};
    };
    if (seed % 2 == 0) {
      problem.screen = [&](const double* positions, double* screened, std::size_t count) {
        auto at = [&](std::size_t cell) { return static_cast<std::uint32_t>(positions[cell]); };
        for (std::size_t i = 0; i < count; ++i) screened[i] = scores.at({at(i), at(count + i), at(2 * count + i)});
      };
    }
    const Best best = findBest(problem, 1e9);
    CAPTURE(seed);
    CHECK(best.finished);
    CHECK(best.combination == firstOfTheLeast(scores));
  }
}

TEST_CASE("a search that cannot finish says so, and its walk finds the bottom of a bowl") {
  Problem problem{.counts = Combination(8, 50), .bound = noBound};
  problem.tryOne = [](const Combination& combination, double) {
    double score = 0;
    for (std::uint32_t position : combination) score += std::pow(position - 31.0, 2);
    return Trial{score, 0, 0, 1};
  };
  const Best best = findBest(problem, 1e5);
  CHECK_FALSE(best.finished);
  CHECK(best.work < 1.01e5);
  CHECK(best.combination == Combination(8, 31));
}

TEST_CASE("a short list is gone through however costly it is, and skipping the winner gives the next") {
  Problem problem{.counts = {60}, .trialWork = 1e12, .bound = noBound};
  problem.tryOne = [](const Combination& combination, double) { return Trial{-1.0 * combination[0], 0, 0, 1e12}; };
  const Best best = findBest(problem, 1);
  CHECK(best.finished);
  CHECK(best.combination == Combination{59});
  CHECK(findBest(problem, 1, std::vector<Combination>{{59}}).combination == Combination{58});
}
