#include "compiler/present/output/json.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "compiler/present/diff/writing.h"

namespace camc::diff {
namespace {

using Json = nlohmann::ordered_json;

Json number(double value) { return std::isinf(value) ? Json(value > 0 ? "inf" : "-inf") : Json(value + 0.0); }

Json valueOf(const std::optional<Value>& value) {
  if (!value) return {};
  constexpr std::array roles{"given", "solved", "computed"};
  Json json{{"role", roles[static_cast<std::size_t>(value->role)]}};
  if (!value->text.empty()) json["text"] = value->text;
  if (!value->numbers) return json;
  const solve::Numbers& numbers = *value->numbers;
  auto shape = [&](const model::DisplayUnit& unit) {
    Json elements = Json::array();
    for (double si : numbers.values)
      elements.push_back(value->shape.boolean ? Json(si != 0) : number(output::inUnit(si, unit)));
    return value->isList() ? elements : elements.front();
  };
  if (numbers.length <= model::longestReportedList) {
    json["value"] = shape(value->unit());
    json["si"] = shape({});
  }
  json["unit"] = value->unit().text;
  if (value->isList()) json["count"] = numbers.length;
  if (numbers.error > 0) json["error"] = numbers.error / value->unit().scale;
  return json;
}

Json changesOf(const std::vector<Change>& changes) {
  Json list = Json::array();
  for (const Change& change : changes) {
    Json json{{"name", change.latest().path},
              {"old", valueOf(change.before)},
              {"new", valueOf(change.after)},
              {"percent", change.percent ? number(*change.percent) : Json()}};
    if (change.latest().isList() && change.moved > 0) {
      json["moved"] = change.moved;
      json["element"] = change.element + 1;
    }
    if (change.latest().choice) json["choice"] = true;
    if (change.withinError) json["within_error"] = true;
    list.push_back(json);
  }
  return list;
}

Json stateOf(const std::optional<CheckState>& state) {
  if (!state) return {};
  const solve::Verdict& verdict = state->verdict;
  Json json{{"passed", verdict.passed ? Json(*verdict.passed) : Json()}};
  if (!verdict.margin) return json;
  const model::DisplayUnit& unit = state->model->units[verdict.margin->unit];
  json["left"] = number(output::inUnit(verdict.margin->left, unit));
  json["right"] = number(output::inUnit(verdict.margin->right, unit));
  json["margin"] = number(verdict.margin->room / unit.scale);
  json["unit"] = unit.text;
  return json;
}

Json flipsOf(const std::vector<Flip>& flips) {
  Json list = Json::array();
  for (const Flip& flip : flips) {
    const model::Check& check = *flip.latest().check;
    list.push_back(
        {{"label", check.label},
         {"instance", check.owner == model::none ? Json() : Json(flip.latest().model->instances[check.owner].path)},
         {"old", stateOf(flip.before)},
         {"new", stateOf(flip.after)}});
  }
  return list;
}

// The status and the diagnostics are just those of `camc solve`.
Json sideOf(const Side& side) {
  Json solved = Json::parse(output::asJson(side.calculation));
  return {{"name", side.name}, {"status", solved["status"]}, {"diagnostics", solved["diagnostics"]}};
}

}  // namespace

std::string asJson(const Comparison& comparison) {
  Json after = sideOf(comparison.after);
  Json json{{"format", 1},
            {"status", after["status"]},
            {"complete", comparison.complete()},
            {"old", sideOf(comparison.before)},
            {"new", after},
            {"inputs", changesOf(comparison.inputs)},
            {"results", changesOf(comparison.results)},
            {"checks", flipsOf(comparison.checks)}};
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace camc::diff
