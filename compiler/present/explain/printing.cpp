#include <fmt/format.h>

#include <algorithm>

#include "compiler/present/explain/explanation.h"
#include "compiler/present/output/json.h"
#include "compiler/present/output/table.h"
#include "compiler/present/output/wording.h"
#include "compiler/source/diagnostics/unicode.h"

namespace camc::explain {
namespace {

using output::jsonNumber;
using output::jsonText;

constexpr std::size_t mostInputsShown = 15;
constexpr std::size_t mostFunctionsShown = 6;
constexpr std::size_t lineWidth = 110;

// One line of output. If it is too long it is wrapped, if possible before a loosely binding word or operator.
std::string line(const std::string& opening, const std::string& raw) {
  std::string text = opening + output::printable(raw);
  std::string lines;
  while (unicode::countCharacters(text) > lineWidth) {
    std::size_t cut = std::string::npos;
    for (const char* joint : {" else ", " then ", " for ", " + ", " - ", " * ", " / ", " "}) {
      std::size_t place = text.rfind(joint, lineWidth);
      if (cut == std::string::npos && place != std::string::npos && place > lineWidth / 2) cut = place;
    }
    if (cut == std::string::npos) break;
    lines += text.substr(0, cut) + "\n";
    text = std::string(opening.size() + 1, ' ') + text.substr(cut);
  }
  return lines + text + "\n";
}

std::string nameOf(const Working& working, Target target) {
  const std::string& path = working.model().definitions[target.definition].path;
  return target.element ? fmt::format("{}[{}]", path, *target.element + 1) : path;
}

std::string howSolved(const Step& step) {
  if (!step.objective.empty()) return " to " + step.objective + (step.conditions.empty() ? "" : ", held by");
  return step.conditions.empty() ? ", above" : " from";
}

std::string howChosen(const Step& step) {
  if (!step.objective.empty()) return " to " + step.objective;
  return !step.conditions.empty() ? " as the first that meets" : step.solvedWith.empty() ? " as the first" : ", above";
}

std::string runnersUpText(const Working& working, const Step& step) {
  std::vector<output::TextRow> rows;
  for (const solve::RunnerUp& other : step.runnersUp) {
    const output::RunnerUpLine words = output::describe(working.model(), working.solution(), other);
    output::TextRow& row = rows.emplace_back(output::TextRow{"  " + words.settings});
    if (!step.objective.empty()) row.push_back(words.objective);
    row.push_back(words.reason);
  }
  return rows.empty() ? "" : "  runners-up\n" + output::alignColumns(rows);
}

std::string stepText(const Working& working, const Step& step) {
  const model::Definition& definition = working.model().definitions[step.definition];
  std::string value = working.valueOf(step.definition);
  if (!value.empty() && working.changesInTime(step.definition)) value += " at the start";
  std::string text =
      output::printable(definition.path) + "  (" + output::printable(working.placeOf(definition.span)) + ")\n";
  bool random = working.isRandom(step.definition);
  if (!step.formula.empty()) text += line(random ? "  ~ " : "  = ", step.formula);
  if (!step.numbers.empty()) text += line(random ? "  ~ " : "  = ", step.numbers);
  if (!value.empty()) text += line("  = ", value + (random ? " on average" : ""));
  if (step.workedOutFrom) text += line("  ", workedOutFrom(*step.workedOutFrom));
  if (definition.role != model::Role::Solved) return text;
  const bool isChoice = working.model().choiceOf(step.definition) != nullptr;
  std::string others = step.solvedWith.empty() ? "" : " with " + model::listNames(step.solvedWith);
  text += line("  ", isChoice ? "chosen" + others + howChosen(step) : "solved" + others + howSolved(step));
  for (const Condition& condition : step.conditions) {
    text += line("    ", (condition.instance.empty() ? "" : condition.instance + ": ") + condition.formula + "  (" +
                             condition.place + ")");
    if (!condition.numbers.empty()) text += line("    ", condition.numbers);
  }
  return text + runnersUpText(working, step);
}

std::string functionText(const Working& working, const syntax::Statement& function) {
  std::string text;
  for (const FunctionLine& each : working.of(function))
    text += line(text.empty() ? "  " : "    ",
                 asText(each.left) + (each.right ? " = " + asText(*each.right) : " is " + workedOutFrom({})));
  return text;
}

output::TextRow sensitivityRow(const Working& working, const Sensitivity& input, int digits) {
  auto signedNumber = [&](double slope) { return (slope > 0 ? "+" : "") + model::showNumber(slope, digits); };
  std::vector<std::string> remarks;
  std::string figure = input.rising    ? signedNumber(*input.rising)
                       : input.falling ? signedNumber(*input.falling)
                                       : "none";
  if (input.rising && input.falling && !input.smooth()) {
    remarks.push_back("a corner: " + signedNumber(*input.falling) + " if it falls");
  } else if (!input.smooth()) {
    remarks.push_back((input.rising    ? "only if it rises; below, "
                       : input.falling ? "only if it falls; above, "
                                       : "no derivative: ") +
                      input.obstacle);
  }
  const model::Model& model = working.model();
  if (input.inputs.size() == 2) remarks.push_back("with its copy " + model.definitions[input.inputs[1]].path);
  if (input.inputs.size() > 2) remarks.push_back(fmt::format("with its {} copies", input.inputs.size() - 1));
  const model::Definition& first = model.definitions[input.inputs[0]];
  if (first.asked) remarks.emplace_back("as asked for");
  if (working.isRandom(input.inputs[0])) remarks.emplace_back("with its scatter");
  return {figure, first.path, working.valueOf(input.inputs[0]), fmt::format("{}", fmt::join(remarks, "; "))};
}

std::string sensitivityText(const Working& working, const Explanation& explanation, bool everything) {
  const Sensitivities& found = explanation.sensitivities;
  std::string name = output::printable(nameOf(working, explanation.target));
  if (!found.obstacle.empty())
    return fmt::format("{} has no sensitivities: {}.\n", name, output::printable(found.obstacle));
  if (found.inputs.empty()) return fmt::format("{} depends on no input.\n", name);
  std::vector<output::TextRow> rows;
  std::size_t smaller = 0;
  std::size_t idle = 0;
  for (const Sensitivity& input : found.inputs) {
    if (!everything && input.smooth() && input.size() == 0) {
      ++idle;
    } else if (!everything && input.smooth() && rows.size() >= mostInputsShown) {
      ++smaller;
    } else {
      rows.push_back(sensitivityRow(working, input, found.sampled || found.meshed ? 2 : 4));
    }
  }
  std::string text = fmt::format("Sensitivity: the change of {} in per cent, for each per cent that an input rises\n{}",
                                 name, output::alignColumns(rows));
  if (smaller + idle > 0) {
    text +=
        fmt::format("  Not shown: {}{}{}. `--all` lists them.\n", smaller > 0 ? fmt::format("{} smaller", smaller) : "",
                    smaller > 0 && idle > 0 ? " and " : "", idle > 0 ? fmt::format("{} with no effect", idle) : "");
  }
  if (found.untried > 0) text += fmt::format("  {} more distant inputs were not tried.\n", found.untried);
  if (!working.model().choices.empty()) text += "  The choices are held as they were made.\n";
  auto isPoint = [&](model::DefinitionId id) {
    const std::optional<model::Quantity>& quantity = working.model().definitions[id].quantity;
    return quantity && working.model().units[quantity->unit].icePoint;
  };
  if (isPoint(explanation.target.definition) ||
      std::ranges::any_of(found.inputs, [&](const Sensitivity& input) { return isPoint(input.inputs[0]); }))
    text += "  A per cent of a temperature is of its value in kelvin: about 3 K at room temperature.\n";
  if (found.sampled) text += "  These rest on sampling, so the small ones may be mostly noise.\n";
  if (found.meshed) text += "  These rest on a mesh, so the small ones may be mostly noise.\n";
  return text;
}

std::string textOrNull(const std::string& text) { return text.empty() ? "null" : jsonText(text); }

std::string textList(const std::vector<std::string>& texts) {
  std::string list;
  for (const std::string& text : texts) list += (list.empty() ? "" : ",") + jsonText(text);
  return "[" + list + "]";
}

std::string runnersUpJson(const Working& working, const Step& step) {
  std::vector<std::string> others;
  others.reserve(step.runnersUp.size());
  for (const solve::RunnerUp& other : step.runnersUp) {
    const output::RunnerUpLine words = output::describe(working.model(), working.solution(), other);
    others.push_back(fmt::format(R"({{"choices":{},"holds":{},"objective":{},"reason":{}}})", textList(other.settings),
                                 other.holds, textOrNull(words.objective), jsonText(words.reason)));
  }
  return fmt::format(R"(,"runners_up":[{}])", fmt::join(others, ","));
}

std::string stepJson(const Working& working, const Step& step) {
  const model::Definition& definition = working.model().definitions[step.definition];
  std::vector<std::string> conditions;
  conditions.reserve(step.conditions.size());
  for (const Condition& condition : step.conditions) {
    conditions.push_back(fmt::format(R"({{"formula":{},"numbers":{},"place":{},"instance":{}}})",
                                     jsonText(condition.formula), textOrNull(condition.numbers),
                                     jsonText(condition.place), textOrNull(condition.instance)));
  }
  std::string solved = fmt::format(R"(,"solved_with":{},"objective":{},"equations":[{}])", textList(step.solvedWith),
                                   textOrNull(step.objective), fmt::join(conditions, ","));
  if (working.model().choiceOf(step.definition) != nullptr) solved += runnersUpJson(working, step);
  const std::string sources = step.workedOutFrom ? R"(,"from":)" + textList(*step.workedOutFrom) : "";
  return fmt::format(R"({{"name":{},"formula":{},"numbers":{},"result":{},"place":{}{}}})", jsonText(definition.path),
                     textOrNull(step.formula), textOrNull(step.numbers), textOrNull(working.valueOf(step.definition)),
                     jsonText(working.placeOf(definition.span)),
                     definition.role == model::Role::Solved ? solved : sources);
}

std::string sensitivityJson(const Working& working, const Sensitivity& input) {
  auto number = [](std::optional<double> slope) { return slope ? jsonNumber(*slope) : "null"; };
  std::vector<std::string> copies;
  for (std::size_t i = 1; i < input.inputs.size(); ++i)
    copies.push_back(working.model().definitions[input.inputs[i]].path);
  return fmt::format(R"({{"input":{},"sensitivity":{},"rising":{},"falling":{},"copies":{},"note":{}}})",
                     jsonText(working.model().definitions[input.inputs[0]].path),
                     number(input.smooth() ? input.rising : std::nullopt), number(input.rising), number(input.falling),
                     textList(copies), textOrNull(input.obstacle));
}

}  // namespace

std::string asText(const Working& working, const Explanation& explanation, bool everything) {
  std::string text;
  for (const Step& step : explanation.steps) text += stepText(working, step) + "\n";
  if (explanation.stepsLeftOut > 0)
    text += fmt::format("Formulas further back: {}. `--all` prints them.\n\n", explanation.stepsLeftOut);
  if (!explanation.functions.empty()) {
    text += "Functions\n";
    std::size_t shown =
        everything ? explanation.functions.size() : std::min(explanation.functions.size(), mostFunctionsShown);
    for (std::size_t i = 0; i < shown; ++i) text += functionText(working, *explanation.functions[i]);
    if (shown < explanation.functions.size())
      text += fmt::format("  `--all` prints {} more.\n", explanation.functions.size() - shown);
    text += "\n";
  }
  return text + sensitivityText(working, explanation, everything);
}

std::string asJson(const Working& working, const Explanation& explanation, const solve::Calculation& calculation) {
  std::vector<std::string> steps;
  std::vector<std::string> inputs;
  steps.reserve(explanation.steps.size());
  inputs.reserve(explanation.sensitivities.inputs.size());
  for (const Step& step : explanation.steps) steps.push_back(stepJson(working, step));
  for (const Sensitivity& input : explanation.sensitivities.inputs) inputs.push_back(sensitivityJson(working, input));
  return output::asJson(calculation, {"  \"name\": " + jsonText(nameOf(working, explanation.target)),
                                      output::jsonBlock("steps", steps), output::jsonBlock("sensitivities", inputs),
                                      "  \"no_sensitivities\": " + textOrNull(explanation.sensitivities.obstacle),
                                      fmt::format("  \"inputs_not_tried\": {}", explanation.sensitivities.untried)});
}

}  // namespace camc::explain
