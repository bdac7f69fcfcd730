// A finite set of combinations, each with a score. A combination takes one position from each of several lists.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

namespace camc::combinations {

// They are ordered as vectors are: the first position changes slowest.
using Combination = std::vector<std::uint32_t>;

inline constexpr double ruledOut = std::numeric_limits<double>::quiet_NaN();

// All the combinations from one corner to the other, both included.
struct Box {
  Combination low;
  Combination high;

  double count() const {
    double product = 1;
    for (std::size_t i = 0; i < low.size(); ++i) product *= high[i] - low[i] + 1;
    return product;
  }
};

// Work is counted in the units of all budgets: about one addition of compiled code.
struct Trial {
  double score = ruledOut;  // the least is the best
  double tie = 0;           // a score that is worse by no more than this is equal to it
  double miss = 0;          // if it is ruled out, by how much; only to steer by
  double work = 0;
  bool endsSearch = false;  // it must be the answer, whatever the others are
};

struct Bound {
  double score = ruledOut;  // no combination of the box has a lower one
  double work = 0;
};

// Tests that each need only some of the positions.
struct Sieve {
  enum class Tests { Cheap, Costly };

  std::vector<std::size_t> order;  // in which the lists are best fixed
  // Raises the box's bound `least` by the tests that can be made now that `order[depth]` is fixed, like those before
  // it.
  std::function<Bound(const Box&, std::size_t depth, Tests, double least, double cutoff)> sift;
};

// The combinations given to a screen are a multiple of this.
inline constexpr std::size_t screenMultiple = 16;

// A score above `cutoff` cannot win, so there the functions may save themselves any further trouble.
struct Problem {
  std::vector<std::uint32_t> counts;
  double leastScore = -std::numeric_limits<double>::infinity();  // that any combination can have
  std::function<Trial(const Combination&, double cutoff)> tryOne;
  double trialWork = 1;  // a first guess

  // It need not close in once it has done `effort`.
  std::function<Bound(const Box&, double cutoff, double effort)> bound;
  double boundWork = 1;  // a first guess

  // Optional: for each of `count` combinations, a lower bound on its score, or `ruledOut`. Position k of all of them
  // starts at `positions[k * count]`.
  std::function<void(const double* positions, double* scores, std::size_t count)> screen;
  double screenWork = 0;  // for each combination

  // Optional: the search then starts by backtracking, and turns to bounds only if that does not finish.
  Sieve sieve{};
};

}  // namespace camc::combinations
