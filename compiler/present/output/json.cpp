#include "compiler/present/output/json.h"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <set>

#include "compiler/present/output/wording.h"

namespace camc::output {
namespace {

using Json = nlohmann::ordered_json;

constexpr int formatVersion = 1;

std::string dump(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

Json number(double value) { return std::isinf(value) ? Json(value > 0 ? "inf" : "-inf") : Json(value + 0.0); }

Json valueOf(const model::Model& model, const model::Definition& definition, const solve::Numbers& numbers,
             bool isChoice) {
  const model::Quantity& quantity = *definition.quantity;
  const model::DisplayUnit& unit = model.units[quantity.unit];
  auto shape = [&](const model::DisplayUnit& in) {
    Json elements = Json::array();
    for (double value : numbers.values)
      elements.push_back(quantity.names     ? Json(quantity.nameAt(value))
                         : quantity.boolean ? Json(value != 0)
                                            : number(inUnit(value, in)));
    return quantity.form == model::Form::Single ? elements.front() : elements;
  };
  constexpr std::array roles{"given", "solved", "computed"};
  Json value{{"value", shape(unit)},
             {"unit", unit.text},
             {"si", shape({})},
             {"role", roles[static_cast<std::size_t>(definition.role)]}};
  if (isChoice) value["choice"] = true;
  if (numbers.error > 0) value["error"] = numbers.error / unit.scale;
  if (numbers.proved) value["proved"] = *numbers.proved;
  return value;
}

Json checkOf(const model::Model& model, const model::Check& check, const solve::Verdict& verdict) {
  Json json{{"label", check.label},
            {"instance", check.owner == model::none ? Json() : Json(model.instances[check.owner].path)},
            {"passed", verdict.passed ? Json(*verdict.passed) : Json()}};
  if (!verdict.passed) json["needs"] = check.missing;
  if (verdict.margin) {
    const model::DisplayUnit& unit = model.units[verdict.margin->unit];
    json["left"] = number(inUnit(verdict.margin->left, unit));
    json["right"] = number(inUnit(verdict.margin->right, unit));
    json["margin"] = number(verdict.margin->room / unit.scale);
    json["unit"] = unit.text;
  }
  if (model.objective) json["binds"] = verdict.binds;
  return json;
}

void addPlace(Json& json, const Sources& sources, Span span) {
  Position position = span.known() ? sources.position(span.file, span.begin) : Position();
  json["file"] = span.known() ? Json(sources.file(span.file).name) : Json();
  json["line"] = span.known() ? Json(position.line) : Json();
  json["column"] = span.known() ? Json(position.column) : Json();
}

Json estimateOf(const solve::Calculation& calculation, const solve::Sampled& sampled) {
  const sampling::Estimate& estimate = sampled.estimate;
  Json json{{"name",
             sampled.definition == model::none ? Json() : Json(calculation.model.definitions[sampled.definition].path)},
            {"si", number(estimate.value)},
            {"error", number(estimate.error)},
            {"method", estimate.method},
            {"samples", estimate.samples},
            {"outside_domain", estimate.outsideDomain},
            {"shares", Json::object()}};
  for (const auto& [variable, share] : driversOf(sampled)) json["shares"][variable] = share;
  for (const sampling::Correlation& pair : estimate.correlations) {
    json["correlations"].push_back(
        {{"between", Json::array({sampled.variables[pair.first], sampled.variables[pair.second]})},
         {"value", number(pair.ofVariables)}});
  }
  addPlace(json, *calculation.sources, sampled.site);
  return json;
}

Json diagnosticOf(const Sources& sources, const Diagnostic& diagnostic) {
  Json notes = Json::array();
  for (const Label& label : diagnostic.labels) {
    if (label.text.empty()) continue;
    bool elsewhere = label.span.known() && label.span != diagnostic.span;
    notes.push_back(elsewhere ? fmt::format("{} ({}:{})", label.text, sources.file(label.span.file).name,
                                            sources.position(label.span.file, label.span.begin).line)
                              : label.text);
  }
  for (const std::vector<std::string>* lines : {&diagnostic.notes, &diagnostic.hints}) {
    for (const std::string& line : *lines) notes.push_back(line);
  }
  Json json{{"severity", diagnostic.severity == Severity::Error ? "error" : "warning"},
            {"code", diagnostic.code},
            {"message", diagnostic.message},
            {"notes", notes}};
  addPlace(json, sources, diagnostic.span);
  return json;
}

}  // namespace

std::string jsonText(const std::string& text) { return dump(text); }
std::string jsonNumber(double value) { return dump(number(value)); }

std::string jsonBlock(const char* key, const std::vector<std::string>& entries, const char* brackets) {
  if (entries.empty()) return fmt::format("  \"{}\": {}", key, brackets);
  return fmt::format("  \"{}\": {}\n    {}\n  {}", key, brackets[0], fmt::join(entries, ",\n    "), brackets[1]);
}

double inUnit(double si, const model::DisplayUnit& unit) {
  if (unit.icePoint) return unit.fromSi(si);
  if (unit.scale == 1 || !std::isfinite(si)) return si;
  double tidy = std::strtod(fmt::format("{:.15g}", si / unit.scale).c_str(), nullptr);
  return tidy * unit.scale == si ? tidy : si / unit.scale;
}

std::string asJson(const solve::Calculation& calculation, const std::vector<std::string>& members) {
  const model::Model& model = calculation.model;
  std::vector<std::string> values;
  std::vector<std::string> checks;
  std::vector<std::string> estimates;
  std::vector<std::string> diagnostics;
  if (const std::optional<solve::Solution>& solution = calculation.solution) {
    std::set<std::string_view> paths;
    for (model::DefinitionId id : model.order) {
      const model::Definition& definition = model.definitions[id];
      const std::optional<solve::Numbers>& numbers = solution->values[id];
      if (!numbers || !numbers->complete() || !paths.insert(definition.path).second) continue;
      values.push_back(dump(definition.path) + ": " +
                       dump(valueOf(model, definition, *numbers, model.choiceOf(id) != nullptr)));
    }
    for (std::size_t i = 0; i < model.checks.size(); ++i)
      checks.push_back(dump(checkOf(model, model.checks[i], solution->checks[i])));
    for (const solve::Sampled& sampled : solution->sampled) estimates.push_back(dump(estimateOf(calculation, sampled)));
  }
  for (const Diagnostic& diagnostic : calculation.diagnostics)
    diagnostics.push_back(dump(diagnosticOf(*calculation.sources, diagnostic)));
  std::string own;
  for (const std::string& member : members) own += member + ",\n";
  solve::Status status = calculation.status();
  return fmt::format("{{\n  \"format\": {},\n  \"status\": \"{}\",\n{}{},\n{},\n{},\n{}\n}}\n", formatVersion,
                     status == solve::Status::Ok           ? "ok"
                     : status == solve::Status::CheckFails ? "failed"
                                                           : "error",
                     own, jsonBlock("values", values, "{}"), jsonBlock("checks", checks),
                     jsonBlock("estimates", estimates), jsonBlock("diagnostics", diagnostics));
}

}  // namespace camc::output
