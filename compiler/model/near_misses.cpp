#include "compiler/model/near_misses.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "compiler/model/graph/operations.h"

namespace camc::model {
namespace {

constexpr std::size_t mostNearMisses = 3;

class NearMisses {
 public:
  NearMisses(const Model& model, const Search& search, std::span<const std::vector<double>> evidence)
      : model_(model), search_(search), labels_(evidence.front()), sides_(evidence.subspan(search.labelled ? 1 : 0)) {}

  void note(Diagnostic& diagnostic) const {
    std::vector<std::pair<double, std::size_t>> ranked(labels_.size());
    for (std::size_t candidate = 0; candidate < ranked.size(); ++candidate)
      ranked[candidate] = {distance(candidate), candidate};
    std::ranges::sort(ranked);
    std::set<std::string> told;
    for (std::size_t i = 0; i < ranked.size() && told.size() < mostNearMisses; ++i) {
      std::string misses = missesOf(ranked[i].second);
      if (misses.empty() || !told.insert(misses).second) continue;
      diagnostic.note(fmt::format("{} is {}: {}", told.size() == 1 ? "the nearest" : "the next",
                                  labelOf(ranked[i].second), misses));
    }
  }

 private:
  const std::string& name(double position) const { return search_.names[static_cast<std::size_t>(position)]; }

  // From 0 to 1, how far a candidate is from passing a test. Nothing if it passes.
  std::optional<double> gap(std::size_t test, std::size_t candidate) const {
    double left = sides_[2 * test][candidate];
    double right = sides_[2 * test + 1][candidate];
    graph::Op relation = search_.tests[test].relation;
    if (std::isnan(left) || std::isnan(right)) return 1;
    if (search_.tests[test].sort == Search::Sort::Name) {
      if ((name(left) == name(right)) == (relation == graph::Op::Equal)) return std::nullopt;
      return unlikeness(name(left), name(right));
    }
    if (graph::apply(relation, left, right, 0) != 0) return std::nullopt;
    double relative = std::abs(left - right) / (std::abs(left) + std::abs(right));
    return left == right ? 0 : std::isnan(relative) ? 1 : relative;
  }

  // Failing fewer tests counts most. A wrong name is further off than any number: it is another grade, not a size.
  double distance(std::size_t candidate) const {
    const auto worst = static_cast<double>(2 * search_.tests.size());
    double total = 0;
    for (std::size_t test = 0; test < search_.tests.size(); ++test) {
      if (std::optional<double> missed = gap(test, candidate))
        total += worst + *missed + (search_.tests[test].sort == Search::Sort::Name ? 1 : 0);
    }
    return total;
  }

  std::string labelOf(std::size_t candidate) const {
    bool named = search_.labelled && !std::isnan(labels_[candidate]);
    return named ? "`" + name(labels_[candidate]) + "`" : fmt::format("element {}", candidate + 1);
  }

  std::string sidesOf(const Search::Test& test, double left, double right) const {
    const char* denial = graph::definitionOf(test.relation).denial;
    switch (test.sort) {
      case Search::Sort::Truth: return "";
      case Search::Sort::Name: return fmt::format(", as \"{}\" {} \"{}\"", name(left), denial, name(right));
      case Search::Sort::Number: break;
    }
    const int digits = model_.digitsToTellApart(left, right, model_.units[test.unit]);
    auto shown = [&](double value) { return model_.show(value, test.unit, digits); };
    return fmt::format(", as {} {} {}", shown(left), denial, shown(right));
  }

  std::string missesOf(std::size_t candidate) const {
    std::vector<std::string> misses;
    for (std::size_t test = 0; test < search_.tests.size(); ++test) {
      double left = sides_[2 * test][candidate];
      double right = sides_[2 * test + 1][candidate];
      if (!gap(test, candidate) || std::isnan(left) || std::isnan(right)) continue;
      misses.push_back(
          fmt::format("`{}` fails{}", search_.tests[test].text, sidesOf(search_.tests[test], left, right)));
    }
    return fmt::format("{}", fmt::join(misses, "; "));
  }

  const Model& model_;
  const Search& search_;
  const std::vector<double>& labels_;
  std::span<const std::vector<double>> sides_;
};

}  // namespace

void noteNearMisses(Diagnostic& diagnostic, const Model& model, const Search& search,
                    std::span<const std::vector<double>> evidence) {
  auto asLongAsFirst = [&](const std::vector<double>& list) { return list.size() == evidence.front().size(); };
  if (search.tests.empty() || evidence.empty() || !std::ranges::all_of(evidence, asLongAsFirst)) return;
  NearMisses(model, search, evidence).note(diagnostic);
}

}  // namespace camc::model
