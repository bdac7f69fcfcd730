#include "runtime/combinations/best.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <queue>
#include <tuple>

#include "runtime/combinations/backtrack.h"
#include "runtime/combinations/contenders.h"
#include "runtime/combinations/walk.h"

namespace camc::combinations {
namespace {

// A box is tried whole once that costs no more than this many bounds, so bounds that exclude nothing add little.
constexpr double boundsPerLeaf = 8;
constexpr double largestLeaf = 4096;  // its columns stay in the processor's cache
// However costly a combination is, a short list of them is gone through.
constexpr double leastTrials = 100;
// With this many boxes waiting the search goes depth first, which needs no more memory.
constexpr std::size_t mostOpenBoxes = 200'000;
// The share of the budget that backtracking may take.
constexpr double backtrackingEnds = 0.6;
// A search that has not finished within the first share of its budget spends up to the second on a walk.
constexpr double walkStarts = 0.7;
constexpr double walkEnds = 0.85;

struct OpenBox {
  Box box;
  double bound = 0;

  bool operator>(const OpenBox& other) const { return std::tie(bound, box.low) > std::tie(other.bound, other.box.low); }
};

// The mean work of something, which starts as a guess.
class MeanWork {
 public:
  explicit MeanWork(double guess) : work_(guess) {}

  void add(double work, double times = 1) {
    work_ += work;
    times_ += times;
  }
  double mean() const { return work_ / times_; }

 private:
  double work_;
  double times_ = 1;
};

// Writes position k of the box's combinations, in their order, from `columns[k * stride]` on.
void writeColumns(const Box& box, std::size_t stride, std::vector<double>& columns) {
  columns.resize(stride * box.low.size());
  std::size_t run = 1;  // how many combinations in a row have the same position
  for (std::size_t k = box.low.size(); k-- > 0;) {
    double* column = &columns[k * stride];
    std::size_t filled = 0;
    for (std::uint32_t position = box.low[k]; position <= box.high[k]; ++position, filled += run)
      std::fill_n(column + filled, run, position);
    run = filled;
    for (; filled < stride; filled *= 2) std::copy_n(column, std::min(filled, stride - filled), column + filled);
  }
}

void findCombination(const Box& box, std::size_t index, Combination& combination) {
  for (std::size_t k = box.low.size(); k-- > 0;) {
    const std::size_t count = box.high[k] - box.low[k] + 1;
    combination[k] = box.low[k] + static_cast<std::uint32_t>(index % count);
    index /= count;
  }
}

class BranchAndBound {
 public:
  BranchAndBound(const Problem& problem, double budget, std::span<const Combination> skipped)
      : problem_(problem),
        budget_(budget),
        skipped_(skipped),
        whole_{Combination(problem.counts.size()), problem.counts},
        trialWork_(problem.trialWork),
        boundWork_(problem.boundWork),
        leafWork_(problem.trialWork) {
    for (std::uint32_t& last : whole_.high) --last;
  }

  Best run() {
    if (!finishesByBacktracking()) {
      if (!isLeaf(whole_)) shave();
      open_.push({whole_, problem_.leastScore});
    }
    while (!open_.empty() && !gaveUp_ && !ending_) {
      const OpenBox next = open_.top();
      open_.pop();
      visit(next);
    }
    Best best{.finished = !gaveUp_, .work = work_};
    if (const Contenders::Entry* winner = ending_ ? &*ending_ : contenders_.winner())
      std::tie(best.combination, best.trial) = *winner;
    return best;
  }

 private:
  bool hasSpent(double share) const { return work_ > share * std::max(budget_, leastTrials * trialWork_.mean() * 2); }

  // Called only while something is left to do.
  bool mustStop() {
    gaveUp_ = gaveUp_ || hasSpent(1);
    return gaveUp_ || ending_;
  }

  bool finishesByBacktracking() {
    if (!problem_.sieve.sift) return false;
    return backtrack(problem_.sieve, whole_, problem_.leastScore,
                     {.cutoffFor = [this](const Combination& first) { return contenders_.cutoffFor(first); },
                      .tryOne = [this](const Combination& one) { tryOne(one, contenders_.cutoffFor(one)); },
                      .spend =
                          [this](double work) {
                            work_ += work;
                            return !hasSpent(backtrackingEnds) && !ending_;
                          }});
  }

  bool isLeaf(const Box& box) const {
    return box.count() <= std::clamp(boundsPerLeaf * boundWork_.mean() / leafWork_.mean(), 1.0, largestLeaf);
  }

  bool mayWin(const Combination& first, double score) const { return score <= contenders_.cutoffFor(first); }

  double boundOf(const Box& box) {
    const Bound bound = problem_.bound(box, contenders_.cutoffFor(box.low), trialWork_.mean() / boundsPerLeaf);
    boundWork_.add(bound.work);
    work_ += bound.work;
    return bound.score;
  }

  // Cuts from both ends of each list what is ruled out whatever the other positions are. Where each list has limits of
  // its own, that leaves next to nothing to search.
  void shave() {
    for (std::size_t k = 0; k < whole_.low.size(); ++k) {
      for (const bool fromBelow : {true, false}) {
        for (std::uint32_t slice = 1; slice > 0 && !hasSpent(1 - walkEnds);) {
          slice = std::min(slice, whole_.high[k] - whole_.low[k]);
          if (slice == 0) break;
          Box end = whole_;
          if (fromBelow) end.high[k] = end.low[k] + slice - 1;
          if (!fromBelow) end.low[k] = end.high[k] - slice + 1;
          const bool isEmpty = std::isnan(boundOf(end));
          if (isEmpty && fromBelow) whole_.low[k] += slice;
          if (isEmpty && !fromBelow) whole_.high[k] -= slice;
          slice = isEmpty ? slice * 2 : slice / 2;
        }
      }
    }
  }

  // Along the list that has been cut least.
  std::array<OpenBox, 2> halvesOf(const Box& box) const {
    auto share = [&](std::size_t k) {
      return static_cast<double>(box.high[k] - box.low[k]) / std::max(whole_.high[k] - whole_.low[k], 1U);
    };
    std::size_t widest = 0;
    for (std::size_t k = 1; k < box.low.size(); ++k) widest = share(k) > share(widest) ? k : widest;
    std::array<OpenBox, 2> halves{OpenBox{box}, OpenBox{box}};
    halves[0].box.high[widest] = box.low[widest] + (box.high[widest] - box.low[widest]) / 2;
    halves[1].box.low[widest] = halves[0].box.high[widest] + 1;
    return halves;
  }

  void visit(const OpenBox& open) {
    if (!mayWin(open.box.low, open.bound) || mustStop()) return;
    if (!hasWalked_ && hasSpent(walkStarts)) walkAbout();
    if (isLeaf(open.box)) return tryAll(open);
    std::array<OpenBox, 2> halves = halvesOf(open.box);
    for (OpenBox& half : halves) half.bound = std::max(boundOf(half.box), open.bound);
    if (halves[0].bound > halves[1].bound) std::swap(halves[0], halves[1]);
    for (OpenBox& half : halves) {
      if (open_.size() >= mostOpenBoxes) {
        visit(half);
      } else if (mayWin(half.box.low, half.bound)) {
        open_.push(std::move(half));
      }
    }
  }

  // The positions in the box of those that pass the screen, the most promising first.
  void screen(const OpenBox& leaf) {
    const auto count = static_cast<std::size_t>(leaf.box.count());
    const std::size_t padded = (count + screenMultiple - 1) / screenMultiple * screenMultiple;
    scores_.resize(padded);
    if (problem_.screen) {
      writeColumns(leaf.box, padded, columns_);
      problem_.screen(columns_.data(), scores_.data(), padded);
      work_ += problem_.screenWork * static_cast<double>(padded);
    } else {
      std::ranges::fill(scores_, leaf.bound);
    }
    const double cutoff = contenders_.cutoffFor(leaf.box.low);
    survivors_.clear();
    for (std::size_t i = 0; i < count; ++i) {
      if (scores_[i] <= cutoff) survivors_.emplace_back(std::max(scores_[i], leaf.bound), i);
    }
    std::ranges::sort(survivors_);
  }

  void tryAll(const OpenBox& leaf) {
    const double before = work_;
    screen(leaf);
    const bool boundsEach = leaf.box.count() > 1 && trialWork_.mean() > boundsPerLeaf / 2 * boundWork_.mean();
    Combination combination = leaf.box.low;
    for (const auto& [score, index] : survivors_) {
      if (!mayWin(leaf.box.low, score)) break;
      findCombination(leaf.box, index, combination);
      if (!mayWin(combination, score)) continue;
      if (mustStop()) break;
      if (!boundsEach || mayWin(combination, boundOf({combination, combination})))
        tryOne(combination, contenders_.cutoffFor(combination));
    }
    leafWork_.add(work_ - before, leaf.box.count());
  }

  Trial tryOne(const Combination& combination, double cutoff) {
    if (std::ranges::find(skipped_, combination) != skipped_.end()) return {};
    const Trial trial = problem_.tryOne(combination, cutoff);
    trialWork_.add(trial.work);
    work_ += trial.work;
    contenders_.offer(combination, trial);
    if (trial.endsSearch) ending_.emplace(combination, trial);
    return trial;
  }

  void walkAbout() {
    hasWalked_ = true;
    const Contenders::Entry* winner = contenders_.winner();
    walk(whole_, winner != nullptr ? winner->first : whole_.high, [this](const Combination& combination) {
      if (hasSpent(walkEnds) || ending_) return std::optional<Trial>();
      return std::optional(tryOne(combination, contenders_.cutoffFor(combination)));
    });
  }

  const Problem& problem_;
  double budget_;
  std::span<const Combination> skipped_;
  Box whole_;
  std::priority_queue<OpenBox, std::vector<OpenBox>, std::greater<>> open_;
  Contenders contenders_;
  std::optional<Contenders::Entry> ending_;
  double work_ = 0;
  MeanWork trialWork_;
  MeanWork boundWork_;
  MeanWork leafWork_;  // for each combination of a leaf, of which a screen spares most their trial
  bool hasWalked_ = false;
  bool gaveUp_ = false;
  std::vector<double> columns_;
  std::vector<double> scores_;
  std::vector<std::pair<double, std::size_t>> survivors_;
};

}  // namespace

Best findBest(const Problem& problem, double budget, std::span<const Combination> skipped) {
  return BranchAndBound(problem, budget, skipped).run();
}

}  // namespace camc::combinations
