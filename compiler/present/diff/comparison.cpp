#include "compiler/present/diff/comparison.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "compiler/present/diff/unit_judge.h"

namespace camc::diff {
namespace {

// A result may move by this share of itself when its formula is rearranged or a root is approached from elsewhere.
constexpr double resultNoise = 1e-9;
// An input moves only by the rounding of its unit.
constexpr double inputNoise = 1e-14;
// The rounding that is left when terms cancel, as a share of their size.
constexpr double residue = 1e-12;
constexpr double standardErrors = 3;

// How far apart two numbers are as a share of the larger; 2 at most.
double distance(double a, double b) {
  if (a == b) return 0;
  return std::isinf(a) || std::isinf(b) ? 2 : std::abs(a - b) / std::max(std::abs(a), std::abs(b));
}

double largest(const std::vector<double>& values) {
  double size = 0;
  for (double value : values) size = std::isfinite(value) ? std::max(size, std::abs(value)) : size;
  return size;
}

class ValueComparer {
 public:
  explicit ValueComparer(Comparison& comparison)
      : comparison_(comparison),
        before_(snapshot(comparison.before.calculation)),
        after_(snapshot(comparison.after.calculation)),
        judge_(comparison.before.calculation, comparison.after.calculation) {}

  void run() {
    Index before = index(before_);
    Index after = index(after_);
    for (const Value& value : after_) {
      if (auto old = before.find(value.path); old != before.end()) {
        comparePair(*old->second, value);
      } else if (isMissed(value, before, comparison_.before)) {
        add({.after = value});
      }
    }
    for (const Value& value : before_) {
      if (!after.contains(value.path) && isMissed(value, after, comparison_.after)) add({.before = value});
    }
  }

 private:
  using Index = std::map<std::string_view, const Value*>;

  static Index index(const std::vector<Value>& values) {
    Index byPath;
    for (const Value& value : values) byPath[value.path] = &value;
    return byPath;
  }

  // Whether to list a value that the other side lacks. Not if that side has errors, which may be why it is missing.
  static bool isMissed(const Value& value, const Index& others, const Side& other) {
    if (other.calculation.status() == solve::Status::Wrong) return false;
    return value.main || value.instance.empty() || others.contains(value.instance);
  }

  void add(Change change) {
    bool input = (change.before && change.before->input) || (change.after && change.after->input);
    if (input || comparison_.complete())
      (input ? comparison_.inputs : comparison_.results).push_back(std::move(change));
  }

  void comparePair(const Value& before, const Value& after) {
    Change change;
    bool differs =
        before.input != after.input && (before.role == model::Role::Solved || after.role == model::Role::Solved);
    bool distribution = before.text.starts_with('~');
    differs |= distribution ? withoutSpaces(before.text) != withoutSpaces(after.text) : before.text != after.text;
    if (before.numbers && after.numbers) differs |= compareNumbers(before, after, change);
    if (!differs) return;
    change.before = before;
    change.after = after;
    add(std::move(change));
  }

  bool compareNumbers(const Value& before, const Value& after, Change& change) {
    const std::vector<double>& from = before.numbers->values;
    const std::vector<double>& to = after.numbers->values;
    bool sameDimension = judge_.sameDimension(before.unit().text, after.unit().text);
    if (before.shape.boolean != after.shape.boolean || before.numbers->length != after.numbers->length) return true;
    // A bare 0 has no dimension of its own.
    auto bareZero = [](const Value& value) {
      return value.unit().text.empty() && value.numbers->values == std::vector{0.0};
    };
    if (!sameDimension && !bareZero(before) && !bareZero(after)) return true;
    if (from.size() != to.size()) return false;
    change.comparable = sameDimension && !after.shape.boolean;
    countMoves(before, after, change);
    if (change.moved == 0) return false;
    double a = from[change.element];
    double b = to[change.element];
    // A per cent of a temperature would depend on where its scale starts.
    if (change.comparable && !after.unit().icePoint && a != 0 && std::isfinite(a) && std::isfinite(b))
      change.percent = 100 * (b - a) / std::abs(a);
    change.withinError = std::abs(b - a) < standardErrors * std::hypot(before.numbers->error, after.numbers->error);
    return true;
  }

  void countMoves(const Value& before, const Value& after, Change& change) {
    const std::vector<double>& from = before.numbers->values;
    const std::vector<double>& to = after.numbers->values;
    bool given = before.role == model::Role::Given && after.role == model::Role::Given;
    double noise = given ? inputNoise : resultNoise;
    double floor = given ? 0 : residue * std::max(largest(from), largest(to));
    double most = 0;
    for (std::size_t i = 0; i < from.size(); ++i) {
      double apart = distance(from[i], to[i]);
      double size = std::max(std::abs(from[i]), std::abs(to[i]));
      if (apart <= noise || size <= floor || (!given && isResidue(size, after))) continue;
      ++change.moved;
      if (apart > most) change.element = i;
      most = std::max(most, apart);
    }
  }

  bool isResidue(double size, const Value& value) {
    return std::ranges::any_of(value.terms, [&](const auto& term) {
      return std::isfinite(term.first) && size <= residue * std::abs(term.first) &&
             judge_.sameDimension(value.model->units[term.second].text, value.unit().text);
    });
  }

  Comparison& comparison_;
  std::vector<Value> before_;
  std::vector<Value> after_;
  UnitJudge judge_;
};

// Checks with one name are matched in their order.
using CheckKey = std::tuple<std::string, std::string, std::size_t>;

std::vector<std::pair<CheckKey, CheckState>> checksOf(const solve::Calculation& calculation) {
  const model::Model& model = calculation.model;
  std::map<std::pair<std::string, std::string>, std::size_t> seen;
  std::vector<std::pair<CheckKey, CheckState>> checks;
  for (std::size_t i = 0; i < model.checks.size(); ++i) {
    const model::Check& check = model.checks[i];
    std::string owner = check.owner == model::none ? "" : portablePath(calculation, model.instances[check.owner].path);
    std::string label = check.labelled ? check.label : withoutSpaces(check.label);
    checks.push_back({{owner, label, seen[{owner, label}]++}, {&model, &check, calculation.solution->checks[i]}});
  }
  return checks;
}

void compareChecks(Comparison& comparison) {
  const auto before = checksOf(comparison.before.calculation);
  std::map<CheckKey, CheckState> unmatched(before.begin(), before.end());
  for (const auto& [key, state] : checksOf(comparison.after.calculation)) {
    auto old = unmatched.extract(key);
    if (!old) comparison.checks.push_back({std::nullopt, state});
    if (old && old.mapped().verdict.passed != state.verdict.passed) comparison.checks.push_back({old.mapped(), state});
  }
  for (const auto& [key, state] : before) {
    if (unmatched.contains(key)) comparison.checks.push_back({state, std::nullopt});
  }
}

}  // namespace

Comparison compare(const Side& before, const Side& after) {
  Comparison comparison{before, after};
  ValueComparer(comparison).run();
  if (comparison.complete()) compareChecks(comparison);
  return comparison;
}

}  // namespace camc::diff
