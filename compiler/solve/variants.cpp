#include "compiler/solve/variants.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/solve/choice_outcomes.h"

namespace camc::solve {
namespace {

// Each is elaborated and compiled, which takes some ten milliseconds.
constexpr std::size_t mostChoiceVariants = 1024;
// To find which choices must be fixed, the design is elaborated once for each.
constexpr std::size_t mostChoicesToSift = 32;
constexpr std::size_t mostRivalsListed = 8;

const Diagnostic* firstError(const Variant& variant, const std::function<bool(const Diagnostic&)>& matches = nullptr) {
  const auto found = std::ranges::find_if(variant.diagnostics, [&](const Diagnostic& diagnostic) {
    return diagnostic.severity == Severity::Error && (!matches || matches(diagnostic));
  });
  return found != variant.diagnostics.end() ? &*found : nullptr;
}

bool needsConstant(const Diagnostic& error) { return error.code == "not-constant"; }

// Any other error only rules out the values that led to it.
bool isMistake(const Diagnostic& error) {
  static const std::set<std::string_view> ofValues{"out-of-range", "left-range", "domain-error", "no-result",
                                                   "bad-range"};
  return !ofValues.contains(error.code);
}

std::string settingsOf(const model::Model& model) {
  return fmt::format("{}", fmt::join(describeChosen(model, nullptr), ", "));
}

class VariantMaker {
 public:
  VariantMaker(Sources& sources, FileId design, elaborate::Options options, const Diagnostics& earlier)
      : sources_(sources), design_(design), options_(std::move(options)), earlier_(earlier) {}

  std::vector<Variant> makeAll() {
    std::vector<Variant> variants;
    variants.push_back(makeFirst());
    if (fixedChoices(variants.front().model).empty()) return variants;
    while (firstError(variants.back(), isMistake) == nullptr) {
      if (leastCount(variants.back().model) > mostChoiceVariants || variants.size() > mostChoiceVariants) {
        variants.back().diagnostics.push_back(tooMany(variants.back().model));
        return only(std::move(variants.back()));
      }
      if (!advance(variants.back().model)) return noneOrAll(std::move(variants));
      variants.push_back(make());
    }
    // A mistake that the first variant does not have is one of this combination.
    for (Diagnostic& diagnostic : variants.back().diagnostics) {
      if (variants.size() > 1 && diagnostic.severity == Severity::Error)
        diagnostic.note("this is with " + settingsOf(variants.back().model));
    }
    return only(std::move(variants.back()));
  }

 private:
  static std::vector<Variant> only(Variant variant) {
    std::vector<Variant> one;
    one.push_back(std::move(variant));
    return one;
  }

  Variant make() {
    Variant variant{.diagnostics = earlier_};
    variant.model = elaborate::elaborate(sources_, design_, options_, variant.diagnostics);
    return variant;
  }

  // If something must be known before solving and is not, the fewest choices are fixed that make it so.
  Variant makeFirst() {
    Variant open = make();
    if (firstError(open, needsConstant) == nullptr || open.model.choices.size() > mostChoicesToSift) return open;
    std::multimap<std::uint32_t, std::string, std::greater<>> longestFirst;
    Variant fixed;
    for (const Variant* last = &open; firstError(*last, needsConstant) != nullptr; last = &(fixed = make())) {
      const std::size_t before = longestFirst.size();
      for (const model::Choice& choice : last->model.choices) {
        const std::string& path = last->model.variables[choice.variable].path;
        if (!choice.fixed && options_.positions.emplace(path, 0).second) longestFirst.emplace(choice.count, path);
      }
      if (longestFirst.size() == before) return open;
    }
    for (const auto& [count, path] : longestFirst) {
      options_.positions.erase(path);
      Variant freer = make();
      if (firstError(freer, needsConstant) == nullptr) {
        fixed = std::move(freer);
      } else {
        options_.positions.emplace(path, 0);
      }
    }
    reason_ = *firstError(open, needsConstant);
    return fixed;
  }

  // In the order in which they were met, since what one may be can depend on those before it.
  static std::vector<const model::Choice*> fixedChoices(const model::Model& model) {
    std::vector<const model::Choice*> fixed;
    for (const model::Choice& choice : model.choices) {
      if (choice.fixed) fixed.push_back(&choice);
    }
    std::ranges::sort(fixed, {}, &model::Choice::variable);
    return fixed;
  }

  static double leastCount(const model::Model& model) {
    double count = 1;
    for (const model::Choice* choice : fixedChoices(model)) count *= choice->count;
    return count;
  }

  // Sets the options to the combination after this model's. False after the last.
  bool advance(const model::Model& model) {
    std::vector<const model::Choice*> fixed = fixedChoices(model);
    while (!fixed.empty() && *fixed.back()->fixed + 1 == fixed.back()->count) fixed.pop_back();
    for (auto& [path, position] : options_.positions) position = 0;
    for (const model::Choice* choice : fixed)
      options_.positions[model.variables[choice->variable].path] = *choice->fixed + (choice == fixed.back() ? 1 : 0);
    return !fixed.empty();
  }

  Diagnostic tooMany(const model::Model& model) const {
    std::vector<std::string> paths;
    for (const model::Choice* choice : fixedChoices(model)) paths.push_back(model.variables[choice->variable].path);
    Diagnostic many = error("bad-choice", model.variables[fixedChoices(model).front()->variable].span,
                            fmt::format("the design's structure depends on {}, which may have at most {} combinations",
                                        model::listNames(paths), mostChoiceVariants));
    if (reason_) many.label(reason_->span, reason_->message);
    return many.hint("offer fewer values, or give some of these choices a value");
  }

  static std::vector<Variant> noneOrAll(std::vector<Variant> variants) {
    if (std::ranges::any_of(variants, [](const Variant& variant) { return firstError(variant) == nullptr; }))
      return variants;
    Variant& first = variants.front();
    const Diagnostic cause = *firstError(first);
    auto isAlike = [&](const Variant& variant) {
      return firstError(variant)->message == cause.message && firstError(variant)->notes == cause.notes;
    };
    if (std::ranges::all_of(variants, isAlike)) return only(std::move(first));
    Diagnostic none =
        error("infeasible", cause.span, "none of the values to choose from gives a design that can be built");
    for (const Variant& variant : std::span(variants).first(std::min(variants.size(), mostRivalsListed)))
      none.note(fmt::format("with {}: {}", settingsOf(variant.model), firstError(variant)->message));
    first.diagnostics = {none.hint("offer more values to choose from")};
    return only(std::move(first));
  }

  Sources& sources_;
  FileId design_;
  elaborate::Options options_;
  const Diagnostics& earlier_;
  std::optional<Diagnostic> reason_;  // why choices were fixed that need not always be
};

// Those that would have beaten the winner come first, the narrowest misses leading, and then those that hold.
void keepClosest(std::vector<RunnerUp>& rivals, bool maximize) {
  std::ranges::stable_sort(rivals, {}, [&](const RunnerUp& rival) {
    return std::pair(rival.holds, rival.holds ? rival.objective.value_or(0) * (maximize ? -1 : 1) : rival.miss);
  });
  const auto holding = std::ranges::find_if(rivals, &RunnerUp::holds);
  const std::ptrdiff_t room = static_cast<std::ptrdiff_t>(mostRivalsListed) -
                              std::min<std::ptrdiff_t>(rivals.end() - holding, mostRivalsListed / 2);
  if (holding - rivals.begin() > room) rivals.erase(rivals.begin() + room, holding);
  rivals.resize(std::min(rivals.size(), mostRivalsListed));
}

}  // namespace

std::vector<Variant> elaborateVariants(Sources& sources, FileId design, elaborate::Options options,
                                       const Diagnostics& earlier) {
  return VariantMaker(sources, design, std::move(options), earlier).makeAll();
}

void Standings::add(std::size_t variant, const Solver& solver, const std::optional<Failure>& failure) {
  if (failure && !failure->decision) {
    broken_ = broken_.value_or(variant);
    return;
  }
  combinations::Trial trial{.score = 0};
  for (std::size_t i = 0; i < (failure ? *failure->decision + 1 : solver.chosen().size()); ++i) {
    if (solver.chosen()[i].proof != intervals::Proof::Proved) proof_ = solver.chosen()[i].proof;
    if (proof_ == intervals::Proof::Proved && restsOnEstimate(solver.plan(), i)) proof_ = intervals::Proof::NoEnclosure;
    if (solver.plan().decisions[i].group.optimizes) trial = solver.chosen()[i].trial;
  }
  if (failure) return;
  const Combination positions = solver.positions();
  variants_[positions] = variant;
  contenders_.offer(positions, trial);
}

std::optional<std::size_t> Standings::winner() const {
  if (broken_ || contenders_.winner() == nullptr) return broken_;
  return variants_.at(contenders_.winner()->first);
}

Contest holdContest(std::span<const Variant> variants, const Sources& sources, graph::RunSettings settings) {
  Contest contest;
  Standings standings;
  std::vector<RunnerUp> rivals(variants.size());
  std::optional<std::pair<std::size_t, double>> nearest;  // how many decisions were left unmade, and the miss
  for (std::size_t i = 0; i < variants.size(); ++i) {
    const model::Model& model = variants[i].model;
    if (const Diagnostic* refusal = firstError(variants[i])) {
      rivals[i] = {.settings = describeChosen(model, nullptr), .obstacle = refusal->message};
      continue;
    }
    Diagnostics errors;
    plan::Request request;
    if (model.objective) request.outputs = {model.objective->value};
    std::optional<Solver> solver = Solver::compile(model, request, {}, settings, errors);
    if (!solver) return {.winner = i};
    const std::optional<Failure> failure = solver->solve();
    if (failure && !failure->decision) return {.winner = i};
    standings.add(i, *solver, failure);
    addChoiceWarnings(*solver, contest.warnings);
    if (model.withWorking || !standings.winner())
      rivals[i] = describeRival(*solver, failure ? failure->decision : std::nullopt, sources);
    if (!failure) continue;
    const std::pair distance(solver->chosen().size() - *failure->decision, rivals[i].miss);
    if (!nearest || distance < *nearest) std::tie(nearest, contest.winner) = std::pair(distance, i);
  }
  contest.winner = standings.winner().value_or(contest.winner);
  contest.proof = standings.proof();
  const model::Model& won = variants[contest.winner].model;
  if (!won.withWorking) return contest;
  rivals.erase(rivals.begin() + static_cast<std::ptrdiff_t>(contest.winner));
  keepClosest(rivals, won.objective && won.objective->maximize);
  contest.runnersUp = std::move(rivals);
  return contest;
}

}  // namespace camc::solve
