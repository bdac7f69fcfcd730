// The chooser's sieve: it judges the start of a combination by those parts of the decision that rest on nothing else.
#include <algorithm>
#include <cmath>

#include "compiler/solve/chooser.h"

namespace camc::solve {
namespace {

constexpr std::uint64_t noCombination = UINT64_MAX;
// Of one part. Past it, what is new is worked out each time.
constexpr std::size_t mostRemembered = 100'000;
// A costly check that has held so often in a row is then made only once in so many times.
constexpr std::size_t longStreak = 16;

}  // namespace

void Chooser::forgetStore() {
  partsInStore_.assign(decision_.sieve ? decision_.sieve->parts.size() : 0, noCombination);
}

std::vector<std::string> Chooser::settingsOf(const plan::Sieve::Part& part, const Combination& combination) {
  // Only a whole step puts the values of the choices into the store.
  const std::vector<graph::Slot> store = solver_.store_;
  const std::size_t mark = solver_.workspace_.mark();
  auto unprovedBefore = solver_.workspace_.unproved;
  solver_.run(decision_.steps.front().routine);
  const std::vector<std::string> all = settings(combination);
  solver_.workspace_.unproved = std::move(unprovedBefore);
  solver_.workspace_.release(mark);
  std::ranges::copy(store, solver_.store_.begin());
  std::vector<std::string> own;
  own.reserve(part.choices.size());
  for (std::size_t choice : part.choices) own.push_back(all[choice]);
  return own;
}

SiftedPart Chooser::compute(const plan::Sieve::Part& part, Search search) {
  graph::Workspace& workspace = solver_.workspace_;
  const std::size_t mark = workspace.mark();
  auto unprovedBefore = std::exchange(workspace.unproved, {});
  proof_ = intervals::Proof::Proved;
  isUnsettled_ = false;
  solver_.run(part.routine);
  SiftedPart sifted;
  if (part.block) {
    // A search writes over the results of other parts.
    std::vector<graph::Slot> store = solver_.store_;
    const plan::Block& block = solver_.plan().blocks[*part.block];
    const bool found = solveBlock(*part.block, block.judge.value_or(block.after), search);
    for (NodeId unknown : part.results)
      store[solver_.plan().slots[unknown]].number = found ? solver_.value(unknown) : graph::fault;
    std::ranges::copy(store, solver_.store_.begin());
    sifted.isUnsettled = isUnsettled_;
  }
  sifted.proof = workspace.unproved.empty() ? proof_ : workspace.unproved.begin()->second;
  workspace.unproved = std::move(unprovedBefore);
  workspace.release(mark);
  return sifted;
}

// Brings the results of a part into the store. The positions are there already.
void Chooser::reach(std::size_t index, const Combination& combination, Search search) {
  const plan::Sieve::Part& part = decision_.sieve->parts[index];
  std::uint64_t number = 0;
  for (std::size_t choice : part.choices) number = number * decision_.counts[choice] + combination[choice];
  if (std::exchange(partsInStore_[index], number) == number) return;
  std::unordered_map<std::uint64_t, SiftedPart>& memory = (*chosen_.siftedParts)[index];
  if (const auto known = memory.find(number); known != memory.end()) {
    for (std::size_t i = 0; i < part.results.size(); ++i)
      solver_.set(solver_.plan().slots[part.results[i]], known->second.results[i]);
    return;
  }
  for (std::size_t needed : part.needs) reach(needed, combination, search);
  SiftedPart sifted = compute(part, search);
  if (sifted.proof != intervals::Proof::Proved) siftedProof_ = sifted.proof;
  if (sifted.isUnsettled && chosen_.unsettled++ == 0) chosen_.firstUnsettled = settingsOf(part, combination);
  if (!part.isRemembered || memory.size() >= mostRemembered) return;
  sifted.results.reserve(part.results.size());
  for (NodeId result : part.results) sifted.results.push_back(solver_.value(result));
  memory.emplace(number, std::move(sifted));
}

// Raises a bound by one part of the sieve.
double Chooser::test(std::size_t index, const Combination& combination, Aim aim, Search search, double least) {
  const plan::Sieve::Part& part = decision_.sieve->parts[index];
  reach(index, combination, search);
  // The sides of a check, which tell by how much it fails, may belong to other parts.
  for (std::size_t i = 0; aim == Aim::Nearest && i < part.needs.size(); ++i) reach(part.needs[i], combination, search);
  if (part.block && std::isnan(solver_.value(part.results.front()))) return combinations::ruledOut;
  if (aim == Aim::Nearest) {
    Fate fate;
    judge(part, fate);
    return std::isinf(fate.trial.miss) ? combinations::ruledOut : least + fate.trial.miss;
  }
  auto holds = [this](const plan::Demand& demand) { return solver_.value(demand.holds) == 1; };
  if (!std::ranges::all_of(part.demands, holds)) return combinations::ruledOut;
  return part.givesScore ? solver_.value(decision_.score) : least;
}

// A costly check that keeps holding rules nothing out. It mostly waits until a whole combination has passed the rest.
double Chooser::testCostly(std::size_t depth, const Combination& combination, Search search, double least,
                           double cutoff) {
  const plan::Sieve& sieve = *decision_.sieve;
  const bool isWhole = depth + 1 == sieve.depths.size();
  for (const plan::Sieve::Depth& earlier : std::span(sieve.depths).first(depth + 1).last(isWhole ? depth + 1 : 1)) {
    for (std::size_t index : earlier.costly) {
      std::size_t& streak = streaks_[index];
      const bool mayWait = !isWhole && !sieve.parts[index].givesScore;
      if (mayWait) ++streak;
      if (mayWait && streak > longStreak && streak % longStreak != 0) continue;
      least = test(index, combination, Aim::Best, search, least);
      if (std::isnan(least)) streak = 0;
      if (!(least <= cutoff)) return least;
    }
  }
  return least;
}

combinations::Sieve Chooser::sieveFor(Aim aim, Search search) {
  const plan::Sieve& sieve = *decision_.sieve;
  if (!chosen_.siftedParts) chosen_.siftedParts = std::make_shared<SiftedParts>(sieve.parts.size());
  streaks_.assign(sieve.parts.size(), 0);
  forgetStore();
  std::shared_ptr<ChoiceBounds> bounds;
  if (aim == Aim::Best && sieve.boundsScore) {
    bounds = std::make_shared<ChoiceBounds>(solver_.plan(), decision_, Aim::Score);
    bounds->read(solver_.store());
  }
  const auto scoring = std::ranges::find(sieve.parts, true, &plan::Sieve::Part::givesScore);
  auto sift = [=, &sieve, this](const combinations::Box& box, std::size_t depth, combinations::Sieve::Tests tests,
                                double least, double cutoff) {
    const bool isCheap = tests == combinations::Sieve::Tests::Cheap;
    const double before = spent();
    place(box.low);
    if (!isCheap && aim == Aim::Best) {
      least = testCostly(depth, box.low, search, least, cutoff);
    } else {
      for (std::size_t index : isCheap ? sieve.depths[depth].cheap : sieve.depths[depth].costly) {
        if (least <= cutoff) least = test(index, box.low, aim, search, least);
      }
    }
    const combinations::Bound bound{least, spent() - before};
    auto isOpen = [&](std::size_t choice) { return box.low[choice] < box.high[choice]; };
    if (!isCheap || !(least <= cutoff) || !bounds || std::ranges::none_of(scoring->choices, isOpen)) return bound;
    const combinations::Bound rest = bounds->over(box, cutoff, 0);
    return combinations::Bound{std::max(rest.score, least), bound.work + rest.work};
  };
  return {sieve.order, sift};
}

}  // namespace camc::solve
