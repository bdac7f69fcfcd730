#include "compiler/present/report/calculation.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "compiler/present/report/html.h"
#include "compiler/present/report/mathml.h"
#include "compiler/present/report/summary.h"

namespace camc::report {
namespace {

using explain::ExprKind;
using explain::Term;
using explain::Worked;
using model::Definition;
using model::DefinitionId;
using model::InstanceId;

constexpr std::size_t mostBytes = 1'500'000;     // of the calculation; some 150 pages
constexpr std::size_t mostBytesAfter = 250'000;  // of the equations, and of the functions
constexpr std::size_t longestLiteral = 120;

std::string step(const std::string& place, const std::string& about, const std::string& formulas) {
  return element("div", "step", element("span", "place", escaped(place)) + element("div", "about", about) + formulas);
}

std::string formula(const std::string& markup) { return element("div", "formula", markup); }

std::string leftOut(std::size_t count, const char* what) {
  if (count == 0) return "";
  return element(
      "div", "warning",
      phrase(fmt::format(
          "To keep this report readable, {} more {} are left out. `camc explain` gives the working of any value.",
          count, what)));
}

class BodyWriter {
 public:
  explicit BodyWriter(const explain::Chain& chain)
      : chain_(chain), working_(chain.working()), model_(working_.model()), placed_(model_.definitions.size()) {}

  Body write() {
    gather();
    Body body;
    for (InstanceId owner : owners_) {
      if (body.calculation.size() < mostBytes) {
        body.calculation += section(owner, mostBytes - body.calculation.size());
      } else {
        omitted_ += members_[owner].size();
      }
    }
    body.calculation += leftOut(omitted_, "values");
    body.equations = equations();
    body.functions = functions();
    return body;
  }

 private:
  // Gives a definition its place in the report. A reported value stands where it is written. A private one goes just
  // before the first value that needs it, and so is left out if only a plot does.
  void place(DefinitionId id, bool written) {
    const Definition& definition = model_.definitions[id];
    if (placed_[id] || (definition.reported && !written) || definition.asked || chain_.missingFor(id) != model::none)
      return;
    placed_[id] = true;
    bool state = working_.find(definition.path + "'") != model::none;
    if (state) add(id);
    for (DefinitionId source :
         definition.role == model::Role::Solved ? std::vector<DefinitionId>() : chain_.sourcesOf(id))
      place(source, false);
    if (!state) add(id);
  }

  void add(DefinitionId id) { members_[model_.definitions[id].owner].push_back(id); }

  void gather() {
    std::set<InstanceId> listed;
    auto list = [&](InstanceId owner) {
      if (listed.insert(owner).second) owners_.push_back(owner);
    };
    list(model::none);
    for (DefinitionId id : model_.order) {
      list(model_.definitions[id].owner);
      place(id, true);
    }
    for (std::size_t i = 0; i < model_.checks.size(); ++i) {
      if (!working_.solution().checks[i].passed) continue;
      checks_[model_.checks[i].owner].push_back(i);
      for (const model::Reference& reference : model_.checks[i].formula.references) place(reference.definition, false);
    }
    for (const model::Equation& equation : model_.equations) {
      for (const model::Reference& reference : equation.formula.references) place(reference.definition, false);
    }
    for (const model::Plot& plot : model_.plots) list(plot.owner);
    for (const auto& members : members_) list(members.first);
    for (const auto& checks : checks_) list(checks.first);
  }

  // True only the first time, so that a kind's comments and formulas are printed in full only for its first instance.
  bool isNew(Span span, const std::string& what) { return told_.emplace(span, what).second; }

  std::string docOf(const Definition& definition) {
    return isNew(definition.declaration, "#" + definition.doc) ? definition.doc : "";
  }

  bool isListedAsInput(DefinitionId id) const {
    const Definition& definition = model_.definitions[id];
    return definition.role == model::Role::Solved || chain_.isStated(id) ||
           (definition.role == model::Role::Given && definition.formula.references.empty());
  }

  // A narrow cell would otherwise break a nested call wherever it is full, even inside a number.
  static std::string breakableCode(std::string_view text) {
    std::string markup = code(text);
    for (std::size_t at = 0; (at = markup.find('(', at)) != std::string::npos;) markup.insert(++at, "<wbr>");
    return markup;
  }

  std::string statedValue(DefinitionId id) const {
    const Definition& definition = model_.definitions[id];
    if (definition.role == model::Role::Solved)
      return "<b>" + valueMarkup(working_, id) + "</b>, " + (model_.choiceOf(id) != nullptr ? "chosen" : "solved");
    if (definition.formula.expr == nullptr || !definition.quantity) return valueMarkup(working_, id);
    std::string written = explain::asText(working_.of(id).written);
    if (!chain_.isStated(id))
      return (working_.isRandom(id) ? "~ " : valueMarkup(working_, id) + " from ") + breakableCode(written);
    // Prefer the literal as written, since the computed value is shown to five digits only.
    std::string value =
        written.size() > longestLiteral || written == "0" ? valueMarkup(working_, id) : quantity(written);
    return working_.changesInTime(id) ? value + " at the start" : value;
  }

  std::string inputRow(DefinitionId id) {
    const Definition& definition = model_.definitions[id];
    bool byDefault = definition.input && explain::contains(definition.span, definition.declaration);
    bool fromCommand = working_.sources().file(definition.span.file).origin == SourceOrigin::CommandLine;
    std::string origin = fromCommand ? " (--set)" : byDefault ? " (default)" : "";

    return row({code(localName(model_, definition)), statedValue(id) + element("span", "aside", origin),
                phrase(docOf(definition))});
  }

  std::string sides(const Worked& worked, const char* relation, bool withWritten) {
    working_.addFunctions(worked.written, functions_);
    std::string markup = withWritten || !worked.filled ? mathml(worked.written, relation) : "";
    return worked.filled ? markup + "<wbr>" + mathml(*worked.filled, relation) : markup;
  }

  std::string formulaStep(DefinitionId id) {
    const Definition& definition = model_.definitions[id];
    Worked worked = working_.of(id);
    std::string name = localName(model_, definition);
    bool ofKind = definition.owner != model::none &&
                  explain::contains(model_.instances[definition.owner].kind->span, definition.span);
    bool fresh = isNew(definition.span, explain::asText(worked.written)) || !ofKind;
    // An expression in a `show` has no name, so its formula stands on the left.
    bool unnamed = definition.declaration == definition.formula.expr->span;
    std::string markup = mathml(unnamed ? worked.written : Term{ExprKind::Name, name}) + "<wbr>";
    bool repeats = !worked.filled && explain::asText(worked.written) == working_.valueOf(id);
    if (unnamed ? worked.filled.has_value() : !repeats)
      markup += sides(worked, working_.isRandom(id) ? "∼" : "=", fresh && !unnamed);
    if (working_.solution().values[id] && !definition.path.ends_with('\'')) {
      markup += " " + element("span", "result", "= " + valueMarkup(working_, id));
      markup += element("span", "aside",
                        working_.changesInTime(id) ? " at the start"
                        : working_.isRandom(id)    ? " on average"
                                                   : "");
    } else if (definition.quantity && !definition.path.ends_with('\'')) {
      markup += " " + element("span", "result", "is left out: the formula leaves its domain");
    }
    return step(fresh ? working_.placeOf(definition.span) : "", prose(docOf(definition)), formula(markup));
  }

  std::string conditionFormula(const Worked& worked, const std::string& after) {
    working_.addFunctions(worked.written, functions_);
    return formula(mathml(worked.written) + (worked.filled ? "<wbr>" + mathml(*worked.filled, "⟶") : "") + after);
  }

  std::string checkStep(std::size_t index) {
    const model::Check& check = model_.checks[index];
    bool passed = *working_.solution().checks[index].passed;
    std::string about = element("p", "", check.labelled ? "Check: " + escaped(check.label) + "." : "Check.");
    return step(
        working_.placeOf(check.span), about + prose(working_.docAt(check.span)),
        conditionFormula(working_.of(check), " &emsp;" + element("span", passed ? "result holds" : "result fails",
                                                                 passed ? "holds" : "FAILS")));
  }

  std::string heading(InstanceId owner) {
    if (owner == model::none) return "";
    const model::InstanceInfo& instance = model_.instances[owner];
    std::string markup =
        element("h3", "",
                element("span", "place", escaped(working_.placeOf(instance.statement->span))) +
                    element("span", "kind", escaped(instance.kind->name().text)) + " " + escaped(instance.path));
    if (isNew(instance.statement->span, "doc")) markup += prose(instance.statement->doc);
    auto [first, isFirst] = firstOfKind_.try_emplace(instance.kind, instance.path);
    if (isFirst) return markup + element("div", "about", prose(instance.kind->doc));
    return markup + element("div", "about",
                            element("p", "", "The formulas and their source are as for " + code(first->second) + "."));
  }

  std::string section(InstanceId owner, std::size_t room) {
    std::vector<std::string> inputs;
    std::string steps;
    for (DefinitionId id : members_[owner]) {
      if (isListedAsInput(id)) {
        inputs.push_back(inputRow(id));
      } else if (steps.size() < room) {
        steps += formulaStep(id);
      } else {
        ++omitted_;
      }
    }
    for (std::size_t check : checks_[owner]) {
      if (steps.size() < room) steps += checkStep(check);
    }
    std::string content = table("values", {"Input", "Value", ""}, inputs) + steps +
                          (owner == model::none ? "" : figuresOf(working_, owner));
    return content.empty() ? "" : element("section", "", heading(owner) + content);
  }

  std::string groupStep(const plan::Group& group) {
    std::string markup;
    if (group.optimizes) {
      std::string value = quantity(model_.show(*working_.solution().objective, model_.objective->unit));
      Worked objective = working_.ofObjective();
      markup += formula((model_.objective->maximize ? "maximize " : "minimize ") + mathml(objective.written) + "<wbr>" +
                        (objective.filled ? sides(objective, "=", false) : "") + " " +
                        element("span", "result", "= " + value));
    }
    for (const model::Check* check : chain_.decidingChecks(group)) {
      std::string name = check->labelled || check->owner != model::none ? checkName(model_, *check) : "a check";
      markup += conditionFormula(
          working_.of(*check),
          element("span", "aside", (group.choices.empty() ? " &emsp;binds: " : " &emsp;meets: ") + name));
    }
    std::vector<const model::Equation*> equations = chain_.equationsOf(group);
    std::string about = group.optimizes ? prose(working_.docAt(model_.objective->span)) : "";
    for (const model::Equation* equation : equations) {
      if (markup.size() < mostBytesAfter) markup += conditionFormula(working_.of(*equation), "");
      if (!equation->ofResult && isNew(equation->span, "doc")) about += prose(working_.docAt(equation->span));
    }
    std::vector<std::string> answers;
    for (std::uint32_t unknown : chain_.variablesOf(group)) {
      DefinitionId id = working_.find(model_.variables[unknown].path);
      if (id == model::none) continue;
      std::string answer = code(model_.definitions[id].path) + " = <b>" + valueMarkup(working_, id) + "</b>";
      if (answers.empty() || answers.back() != answer) answers.push_back(answer);
    }
    markup += element("div", "answer",
                      fmt::format("{} {}", group.choices.empty() ? "gives" : "chooses", fmt::join(answers, ", ")));
    Span place = group.optimizes     ? model_.objective->span
                 : equations.empty() ? model_.variables[chain_.variablesOf(group)[0]].span
                                     : equations[0]->span;
    return step(working_.placeOf(place), about, markup);
  }

  std::string equations() {
    std::string markup;
    std::size_t omitted = 0;
    for (const plan::Group& group : chain_.groups()) {
      if (markup.size() < mostBytesAfter) {
        markup += groupStep(group);
      } else {
        omitted += group.equations.size();
      }
    }
    return markup + leftOut(omitted, "equations");
  }

  std::string functions() const {
    std::string markup;
    std::size_t omitted = 0;
    for (const syntax::Statement* function : functions_) {
      if (markup.size() >= mostBytesAfter) {
        ++omitted;
        continue;
      }
      std::string lines;
      for (const explain::FunctionLine& line : working_.of(*function))
        lines += formula((lines.empty() ? "" : "&emsp;with ") + mathml(line.left) + "<wbr>" + mathml(line.right, "="));
      markup += step(working_.placeOf(function->span), prose(function->doc), lines);
    }
    return markup + leftOut(omitted, "functions");
  }

  const explain::Chain& chain_;
  const explain::Working& working_;
  const model::Model& model_;
  std::vector<bool> placed_;
  std::vector<InstanceId> owners_;
  std::map<InstanceId, std::vector<DefinitionId>> members_;
  std::map<InstanceId, std::vector<std::size_t>> checks_;
  std::map<const syntax::Statement*, std::string> firstOfKind_;
  std::set<std::pair<Span, std::string>> told_;
  std::vector<const syntax::Statement*> functions_;
  std::size_t omitted_ = 0;
};

}  // namespace

Body writeBody(const explain::Chain& chain) { return BodyWriter(chain).write(); }

}  // namespace camc::report
