#include "compiler/present/report/steps.h"

#include <fmt/format.h>

#include "compiler/present/output/wording.h"
#include "compiler/present/report/plots.h"
#include "compiler/present/report/summary.h"

namespace camc::report {
namespace {

using explain::ExprKind;
using explain::Term;
using explain::Worked;
using model::Definition;
using model::DefinitionId;

constexpr std::size_t longestLiteral = 120;
constexpr std::size_t sizeOfALine = 8;
constexpr std::size_t mostOfOneStep = 5000;  // and of all the functions

Text statedValue(const explain::Chain& chain, DefinitionId id) {
  const explain::Working& working = chain.working();
  const Definition& definition = working.model().definitions[id];
  Text value = valueText(working, id);
  if (definition.role == model::Role::Solved)
    return strong(value.plain()) + (working.model().choiceOf(id) != nullptr ? ", chosen" : ", solved");
  if (definition.formula.expr == nullptr || !definition.quantity) return value;
  const Worked worked = working.of(id);
  if (worked.withheld) return value;
  const std::string written = explain::asText(worked.written);
  if (!chain.isStated(id)) return (working.isRandom(id) ? "~ " : value + " from ") + code(written);
  // Prefer the literal as written, since the computed value is rounded; but the library's are metric.
  const bool converted = working.model().display.units == model::UnitSystem::Us &&
                         working.sources().inLibrary(definition.span) &&
                         !written.ends_with(working.model().units[definition.quantity->unit].text);
  if (written.size() <= longestLiteral && written != "0" && !converted) value = typeset(written);
  return working.changesInTime(id) ? value + " at the start" : value;
}

Paragraph withheldNote(const std::vector<std::string>& sources) {
  return aside("It is " + explain::workedOutFrom(sources) + ".");
}

}  // namespace

bool isListedAsInput(const explain::Chain& chain, DefinitionId id) {
  const Definition& definition = chain.working().model().definitions[id];
  return definition.role == model::Role::Solved || chain.isStated(id) ||
         (definition.role == model::Role::Given && definition.formula.references.empty());
}

Text inputText(const explain::Chain& chain, DefinitionId id) {
  const explain::Working& working = chain.working();
  const Definition& definition = working.model().definitions[id];
  const bool byDefault = definition.input && explain::contains(definition.span, definition.declaration);
  const bool fromCommand = working.sources().file(definition.span.file).origin == SourceOrigin::CommandLine;
  return statedValue(chain, id) + faint(fromCommand ? " (--set)" : byDefault ? " (default)" : "");
}

Blocks leftOutNotice(std::size_t count, const char* what) {
  if (count == 0) return {};
  return blocksOf(notice(phrase(fmt::format(
      "To keep this report readable, {} more {} are left out. `camc explain` gives the working of any value.", count,
      what))));
}

std::string StepWriter::docOf(const Definition& definition) {
  return isNew(definition.declaration, "#" + definition.doc) ? definition.doc : "";
}

Group StepWriter::step(std::string place, Blocks about, Blocks formulas) {
  size_ += sizeOfALine;
  for (const Block& block : formulas) {
    const auto* formula = std::get_if<Formula>(&block.content);
    if (formula == nullptr) continue;
    for (const Formula::Side& side : formula->sides) size_ += side.term.size();
  }
  return {"step", blocksOf(Group{"about", std::move(about)}, std::move(formulas)), std::move(place)};
}

Row StepWriter::inputRow(DefinitionId id) {
  const Definition& definition = model_.definitions[id];
  size_ += 2;
  return {{code(localName(model_, definition)), inputText(chain_, id), phrase(docOf(definition))}};
}

Group StepWriter::formulaStep(DefinitionId id) {
  const Definition& definition = model_.definitions[id];
  const Worked worked = working_.of(id);
  working_.addFunctions(worked.written, functions_);
  const bool ofKind = definition.owner != model::none &&
                      explain::contains(model_.instances[definition.owner].kind->span, definition.span);
  const bool fresh = isNew(definition.span, explain::asText(worked.written)) || !ofKind;
  // An expression in a `show` has no name, so its formula stands on the left.
  const bool unnamed = definition.declaration == definition.formula.expr->span && !worked.withheld;
  const bool repeats = !worked.filled && explain::asText(worked.written) == working_.valueOf(id);
  const char* relation = working_.isRandom(id) ? "∼" : "=";
  Formula formula{{{"", unnamed ? worked.written : Term{ExprKind::Name, localName(model_, definition)}}}};
  if (!unnamed && !repeats && !worked.withheld && (fresh || !worked.filled))
    formula.sides.push_back({relation, worked.written});
  if (worked.filled) formula.sides.push_back({relation, *worked.filled});
  const bool isRate = definition.path.ends_with('\'');
  if (working_.solution().values[id] && !isRate) {
    formula.result = valueText(working_, id).plain();
    formula.remark = working_.changesInTime(id) ? "at the start" : working_.isRandom(id) ? "on average" : "";
  } else if (definition.quantity && !isRate) {
    formula.remark = "is left out: the formula leaves its domain";
  }
  Blocks about = prose(docOf(definition));
  if (worked.withheld && fresh) about += withheldNote(chain_.publicSourcesOf(id));
  return step(fresh ? working_.placeOf(definition.span) : "", about, blocksOf(formula));
}

Formula StepWriter::condition(const Worked& worked) {
  if (worked.withheld) return {{{"", {ExprKind::Bool, "a condition inside the library"}}}};
  working_.addFunctions(worked.written, functions_);
  Formula formula{{{"", worked.written}}};
  if (worked.filled) formula.sides.push_back({"⟶", *worked.filled});
  return formula;
}

Group StepWriter::checkStep(std::size_t index) {
  const model::Check& check = model_.checks[index];
  const solve::Verdict& verdict = working_.solution().checks[index];
  Blocks about =
      blocksOf(Paragraph{check.labelled ? "Check: " + check.label + "." : "Check."}, prose(working_.docAt(check.span)));
  if (!verdict.passed)
    return step(working_.placeOf(check.span), about,
                blocksOf(Paragraph{strong("Not checked:") + " " + whatItLacks(working_, check), "unchecked"}));
  const Worked worked = working_.of(check);
  Formula formula = condition(worked);
  formula.holds = verdict.passed;
  Blocks lines = blocksOf(formula);
  // The two sides, where the numbers above do not show them or cannot tell them apart.
  const bool plain = worked.filled && worked.filled->kind == ExprKind::Compare && worked.filled->size() == 3 &&
                     explain::asText(worked.filled->operands[0]) != explain::asText(worked.filled->operands[1]);
  const std::string sides = verdict.margin && !plain ? output::showComparison(model_, *verdict.margin) : "";
  if (!sides.empty() && sides.find(" = ") == std::string::npos)
    lines += Paragraph{"That is " + typeset(sides), "answer"};
  return step(working_.placeOf(check.span), about, lines);
}

Group StepWriter::groupStep(const plan::Group& group) {
  std::vector<Text> names;
  std::vector<Text> found;
  for (DefinitionId id : chain_.answersOf(group)) {
    names.push_back(code(model_.definitions[id].path));
    found.push_back(names.back() + " = " + strong(valueText(working_, id).plain()));
  }
  if (names.empty()) return {};
  const bool chooses = !group.choices.empty();
  Blocks about = blocksOf(Paragraph{(chooses ? "Choose " : "Solve for ") + joined(names) + "."});
  Blocks lines;
  if (group.optimizes) {
    const Worked objective = working_.ofObjective();
    working_.addFunctions(objective.written, functions_);
    Formula formula{{{model_.objective->maximize ? "maximize" : "minimize", objective.written}},
                    typeset(model_.show(*working_.solution().objective, model_.objective->unit))};
    if (objective.filled) formula.sides.push_back({"=", *objective.filled});
    about += prose(working_.docAt(model_.objective->span));
    lines += formula;
  }
  for (const model::Check* check : chain_.decidingChecks(group)) {
    const Text name = check->labelled || check->owner != model::none ? checkName(working_, *check) : "a check";
    lines += Paragraph{(chooses ? "It meets: " : "It is bound by: ") + name, "aside"};
    lines += condition(working_.of(*check));
  }
  const std::vector<const model::Equation*> equations = chain_.equationsOf(group);
  std::size_t terms = 0;
  std::size_t omitted = 0;
  for (const model::Equation* equation : equations) {
    if (terms > mostOfOneStep) {
      ++omitted;
      continue;
    }
    const Worked worked = working_.of(*equation);
    terms += 2 * worked.written.size() + sizeOfALine;
    lines += condition(worked);
    if (!equation->ofResult && isNew(equation->span, "doc")) about += prose(working_.docAt(equation->span));
  }
  lines += leftOutNotice(omitted, "equations");
  lines += Paragraph{(chooses ? "That chooses " : "That gives ") + joined(found), "answer"};
  const Span place = group.optimizes     ? model_.objective->span
                     : equations.empty() ? model_.variables[chain_.variablesOf(group)[0]].span
                                         : equations[0]->span;
  return step(working_.placeOf(place), about, lines);
}

Blocks StepWriter::opening(model::InstanceId id) {
  const model::InstanceInfo& instance = model_.instances[id];
  size_ += sizeOfALine;
  Heading heading = instanceHeading(working_, id);
  heading.place = working_.placeOf(instance.statement->span);
  const auto [first, isFirst] = firstOfKind_.try_emplace(instance.kind, instance.path);
  const Blocks about = isFirst ? prose(instance.kind->doc)
                               : blocksOf(Paragraph{"The formulas and limits of " + code(instance.kind->name().text) +
                                                    " are given under " + code(first->second) + "."});
  return blocksOf(heading, prose(isNew(instance.statement->span, "doc") ? instance.statement->doc : ""),
                  Group{"about", about});
}

Blocks StepWriter::functions() {
  Blocks steps;
  std::size_t omitted = 0;
  const std::size_t before = size_;
  for (const syntax::Statement* function : functions_) {
    if (size_ - before >= mostOfOneStep) {
      ++omitted;
      continue;
    }
    Blocks lines;
    for (const explain::FunctionLine& line : working_.of(*function)) {
      Formula formula{{{lines.empty() ? "" : "with", line.left}}};
      if (line.right) formula.sides.push_back({"=", *line.right});
      if (!line.right) formula.remark = "is worked out by the library";
      lines += formula;
    }
    steps += step(working_.placeOf(function->span), prose(function->doc), lines);
  }
  return steps += leftOutNotice(omitted, "functions");
}

}  // namespace camc::report
