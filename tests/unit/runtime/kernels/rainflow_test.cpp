#include <algorithm>
#include <cmath>
#include <map>
#include <random>

#include "tests/unit/runtime/kernels/call.h"

namespace {

using Tally = std::map<std::pair<double, double>, double>;  // the count of each range and mean

Tally tally(const List& signal, bool repeat = false) {
  const auto cycles = call("_rainflow", {signal, {repeat ? 1.0 : 0.0}});
  Tally counts;
  for (std::size_t i = 0; i < cycles[0].size(); ++i) counts[{cycles[0][i], cycles[1][i]}] += cycles[2][i];
  return counts;
}

// The four-point rule, which is another algorithm with the same answer.
Tally fourPointTally(const List& signal) {
  List open;
  Tally counts;
  const auto add = [&](double a, double b, double count) { counts[{std::abs(a - b), (a + b) / 2}] += count; };
  for (const double sample : signal) {
    if (!open.empty() && sample == open.back()) continue;
    if (open.size() >= 2 && (sample > open.back()) == (open.back() > open[open.size() - 2])) open.pop_back();
    open.push_back(sample);
    while (open.size() >= 4) {
      const auto last = open.end() - 4;
      if (std::min(last[1], last[2]) < std::min(last[0], last[3])) break;
      if (std::max(last[1], last[2]) > std::max(last[0], last[3])) break;
      add(last[1], last[2], 1);
      open.erase(last + 1, last + 3);
    }
  }
  for (std::size_t i = 1; i < open.size(); ++i) add(open[i - 1], open[i], 0.5);
  return counts;
}

List noise(std::mt19937& random, std::size_t samples, unsigned levels) {
  List signal(samples);
  for (double& sample : signal) sample = static_cast<double>(random() % levels);
  return signal;
}

}  // namespace

TEST_CASE("a history without reversals") {
  CHECK(tally({}).empty());
  CHECK(tally({7}).empty());
  CHECK(tally({7, 7, 7}).empty());
  CHECK(tally({7, 7, 7}, true).empty());
  CHECK(tally({9, 4, 4, 1}) == Tally{{{8, 5}, 0.5}});
  CHECK(tally({9, 4, 4, 1}, true) == Tally{{{8, 5}, 1}});
}

TEST_CASE("a small loop inside a large one, with plateaus") {
  CHECK(tally({0, 0, 10, 10, 4, 4, 6, 6, -2, -2}) == Tally{{{2, 5}, 1}, {{10, 5}, 0.5}, {{12, 4}, 0.5}});
  CHECK(tally({0, 0, 10, 10, 4, 4, 6, 6, -2, -2}, true) == Tally{{{2, 5}, 1}, {{12, 4}, 1}});
}

TEST_CASE("random histories full of ties count as by the four-point rule") {
  std::mt19937 random(1);
  for (int trial = 0; trial < 300; ++trial) {
    const List signal = noise(random, 1 + random() % (trial % 10 == 0 ? 5000 : 30), trial % 2 == 0 ? 5 : 1000);
    CHECK(tally(signal) == fourPointTally(signal));
  }
}

TEST_CASE("a repeating block counts what one more repeat adds") {
  std::mt19937 random(2);
  for (int trial = 0; trial < 200; ++trial) {
    const List block = noise(random, 1 + random() % 40, trial % 2 == 0 ? 5 : 1000);
    List run;
    for (int i = 0; i < 3; ++i) run.insert(run.end(), block.begin(), block.end());
    Tally expected = fourPointTally(run);
    for (const auto& [cycle, count] : tally(block, true)) expected[cycle] += count;
    run.insert(run.end(), block.begin(), block.end());
    CHECK(fourPointTally(run) == expected);
  }
}

TEST_CASE("an infinite sample is refused") {
  CHECK(faultOf("_rainflow", {{0, INFINITY, 0}, {0}}) == doctest::Contains("infinite"));
}

TEST_CASE("the outline of a long history is short, and keeps its spikes and ends") {
  List signal(100000, 1);
  signal[54321] = 9;
  signal[54322] = -9;
  const auto outline = call("_signal_outline", {signal});
  CHECK(outline[0].size() < 1300);
  CHECK(std::ranges::is_sorted(outline[0]));
  CHECK(outline[0].front() == 1);
  CHECK(outline[0].back() == 100000);
  CHECK(outline[0][std::ranges::max_element(outline[1]) - outline[1].begin()] == 54322);
  CHECK(std::ranges::min(outline[1]) == -9);
  CHECK(call("_signal_outline", {{3, 1, 2}}) == std::vector<List>{{1, 2, 3}, {3, 1, 2}});
}
