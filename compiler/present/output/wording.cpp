#include "compiler/present/output/wording.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "compiler/solve/proofs.h"

namespace camc::output {
namespace {

using graph::Op;
using model::showNumber;

constexpr double tie = 1e-9;

bool isTied(const solve::Margin& margin) {
  return margin.forgiven || margin.room == 0 ||
         (std::isfinite(margin.room) &&
          std::abs(margin.room) <= tie * std::max(std::abs(margin.left), std::abs(margin.right)));
}

std::string withUnit(const std::string& text, const model::DisplayUnit& unit) {
  return unit.text.empty() ? text : text + " " + unit.text;
}

// Shows only the digits that the standard error justifies.
std::string showSampled(const model::Model& model, const model::DisplayUnit& unit, double value, double error) {
  // The offset of a temperature scale is no part of the digits that are shown.
  const double size = unit.icePoint ? unit.fromSi(value) * unit.scale : value;
  double known = size == 0 ? 1 : std::floor(std::log10(std::abs(size))) - std::floor(std::log10(error)) + 2;
  int digits =
      std::min(static_cast<int>(std::clamp(known, 2.0, 12.0)), model.display.digits.value_or(model::allDigits));
  return withUnit(fmt::format("{} ± {}", showNumber(unit.fromSi(value), digits), showNumber(error / unit.scale, 2)),
                  unit);
}

}  // namespace

std::string showValue(const model::Model& model, const model::Quantity& quantity, const solve::Numbers& numbers) {
  const model::DisplayUnit& unit = model.units[quantity.unit];
  auto element = [&](double value) {
    if (quantity.names) return quantity.nameAt(value);
    return quantity.boolean ? std::string(value != 0 ? "true" : "false")
                            : showNumber(unit.fromSi(value), model.display);
  };
  if (quantity.form == model::Form::Single) {
    double value = numbers.values.front();
    return !quantity.isNumber() ? element(value)
           : numbers.error > 0  ? showSampled(model, unit, value, numbers.error)
                                : model.show(value, quantity.unit);
  }
  if (!numbers.complete())
    return fmt::format("{} values{}", numbers.length, unit.text.empty() ? "" : " in " + unit.text);
  constexpr std::size_t mostShown = 12;
  constexpr std::size_t firstShown = 8;
  bool cut = numbers.length > mostShown;
  std::vector<std::string> elements;
  elements.reserve(cut ? firstShown : numbers.length);
  for (std::size_t i = 0; i < (cut ? firstShown : numbers.length); ++i) elements.push_back(element(numbers.values[i]));
  if (cut) elements.insert(elements.end(), {"…", element(numbers.values.back())});
  std::string list = withUnit(fmt::format("[{}]", fmt::join(elements, ", ")), unit);
  return cut ? fmt::format("{} ({} values)", list, numbers.length) : list;
}

std::string nameOfCheck(const model::Model& model, const model::Check& check) {
  return check.owner == model::none ? check.label : model.instances[check.owner].path + ": " + check.label;
}

std::string showComparison(const model::Model& model, const solve::Margin& margin) {
  const int digits =
      isTied(margin) ? model.digits() : model.digitsToTellApart(margin.left, margin.right, model.units[margin.unit]);
  auto side = [&](double value) { return model.show(value, margin.unit, digits); };
  // Print the relation that holds, not the one that the check asked for.
  const char* relation = isTied(margin) ? "=" : margin.left < margin.right ? "<" : ">";
  return fmt::format("{} {} {}", side(margin.left), relation, side(margin.right));
}

std::string showMargin(const model::Model& model, const solve::Verdict& verdict) {
  if (verdict.binds) return "binds the optimum";
  if (!verdict.margin || verdict.margin->relation == Op::NotEqual) return "";
  const solve::Margin& margin = *verdict.margin;
  if (isTied(margin)) return margin.relation == Op::Equal ? "" : "at its limit";

  if (std::isinf(margin.room)) return "";
  double size = std::abs(margin.room);
  double ratio = size / std::abs(margin.right);
  constexpr double largestShare = 10;
  const model::DisplayUnit& unit = model.units[margin.unit];
  // A share of a temperature would depend on where its scale starts.
  std::string amount = unit.text == "%"                         ? showNumber(100 * size, 3) + " points"
                       : ratio < largestShare && !unit.icePoint ? showNumber(100 * ratio, 3) + " %"
                                                                : model.showIn(size, unit.ofDifferences(), 3);
  return (margin.room > 0 ? "margin " : margin.left > margin.right ? "over by " : "short by ") + amount;
}

std::string summariseChecks(const solve::Solution& solution) {
  auto count = [&](std::optional<bool> passed) {
    return std::ranges::count(solution.checks, passed, &solve::Verdict::passed);
  };
  auto failed = count(false);
  auto checked = failed + count(true);
  auto unchecked = count(std::nullopt);
  std::string text = checked == 0   ? ""
                     : checked == 1 ? (failed == 0 ? "The check holds" : "The check fails")
                     : failed == 0  ? (checked == 2 ? "Both checks hold" : fmt::format("All {} checks hold", checked))
                                   : fmt::format("{} of {} checks {}", failed, checked, failed == 1 ? "fails" : "fail");
  if (unchecked > 0)
    text += checked == 0 ? "Nothing was checked"
                         : fmt::format("; {} more {} not checked", unchecked, unchecked == 1 ? "is" : "are");
  return text.empty() ? text : text + ".";
}

std::vector<ProofLine> proofLines(const Sources& sources, const solve::Solution& solution) {
  constexpr std::size_t mostNames = 3;
  std::vector<ProofLine> lines;
  std::vector<std::size_t> counts;
  std::set<std::pair<std::size_t, std::string>> listed;
  for (const solve::Claim& claim : solution.claims) {
    const std::string text = solve::describe(claim);
    const auto line = static_cast<std::size_t>(std::ranges::find(lines, text, &ProofLine::text) - lines.begin());
    if (line == lines.size()) lines.push_back({claim.isProved(), "", text});
    counts.resize(lines.size());
    std::vector<std::string> names = claim.names;
    if (names.empty())
      names = {claim.site.known() ? fmt::format("line {}", sources.position(claim.site.file, claim.site.begin).line)
                                  : "a check"};
    for (const std::string& name : names) {
      if (!listed.emplace(line, name).second || ++counts[line] > mostNames) continue;
      lines[line].names += (counts[line] > 1 ? ", " : "") + name;
    }
  }
  for (std::size_t i = 0; i < lines.size(); ++i) {
    if (counts[i] > mostNames) lines[i].names += fmt::format(" and {} more", counts[i] - mostNames);
  }
  std::ranges::stable_sort(lines, {}, &ProofLine::proved);
  return lines;
}

RunnerUpLine describe(const model::Model& model, const solve::Solution& solution, const solve::RunnerUp& other) {
  // Among many settings the one that differs would be lost.
  constexpr std::size_t mostSettings = 3;
  const bool isBrief = other.settings.size() > mostSettings && !other.changes.empty();
  RunnerUpLine line{.settings = fmt::format("{}", fmt::join(isBrief ? other.changes : other.settings, ", ")),
                    .reason = other.obstacle};
  if (other.objective) line.objective = model.show(*other.objective, model.objective->unit);
  if (!other.holds) return line;
  constexpr double tie = 1e-9;
  const double best = solution.objective.value_or(0);
  const double loss = std::abs(other.objective.value_or(best) - best);
  line.reason = !(loss > tie * std::abs(best)) ? "holds too, but comes later"
                : loss < std::abs(best) && !model.units[model.objective->unit].icePoint
                    ? fmt::format("holds, but is worse by {} %", model::showNumber(100 * loss / std::abs(best), 2))
                    : "holds, but is worse";
  return line;
}

std::string showMethod(const sampling::Estimate& estimate) {
  if (estimate.method == "form") return "FORM, a first-order approximation with no stated error";
  std::string method = estimate.method == "monte_carlo" ? "Monte Carlo" : estimate.method;
  std::ranges::replace(method, '_', ' ');
  return fmt::format("{}, {} samples", method, estimate.samples);
}

std::vector<std::string> correlationsOf(const solve::Sampled& sampled) {
  std::vector<std::string> pairs;
  pairs.reserve(sampled.estimate.correlations.size());
  for (const sampling::Correlation& pair : sampled.estimate.correlations) {
    pairs.push_back(fmt::format("{} and {} {}", sampled.variables[pair.first], sampled.variables[pair.second],
                                model::showNumber(pair.ofVariables)));
  }
  return pairs;
}

std::vector<std::pair<std::string, double>> driversOf(const solve::Sampled& sampled) {
  std::vector<std::pair<std::string, double>> drivers;
  for (std::size_t i = 0; i < sampled.estimate.shares.size(); ++i) {
    // The elements of a random list follow each other, under one name.
    if (drivers.empty() || drivers.back().first != sampled.variables[i]) drivers.emplace_back(sampled.variables[i], 0);
    drivers.back().second += sampled.estimate.shares[i];
  }
  std::ranges::stable_sort(drivers, std::greater(), &std::pair<std::string, double>::second);
  return drivers;
}

}  // namespace camc::output
