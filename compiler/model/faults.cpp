#include "compiler/model/faults.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "compiler/model/graph/operations.h"
#include "compiler/model/graph/traversal.h"
#include "compiler/model/near_misses.h"

namespace camc::model {
namespace {

using graph::Op;

std::string whatWentWrong(Op op, std::span<const double> operands) {
  if (op == Op::At) return "the list has no element at this position";
  if (op == Op::Collect || op == Op::Flatten) return "a list may have at most 100 million elements";
  const graph::OpDefinition& definition = graph::definitionOf(op);
  const char* why = definition.whyFault != nullptr ? definition.whyFault(operands.front(), operands.back()) : nullptr;
  if (why != nullptr) return why;
  bool infinite = std::ranges::any_of(operands, [](double operand) { return std::isinf(operand); });
  return infinite ? fmt::format("`{}` has no value for infinity here", definition.name)
                  : fmt::format("the result of `{}` is too large to compute with", definition.name);
}

std::string withOperands(const Model& model, const graph::Cause& cause) {
  Op op = model.graph[cause.node].op;
  std::vector<std::string> shown;
  shown.reserve(cause.operands.size());
  for (std::size_t i = 0; i < cause.operands.size(); ++i) {
    shown.push_back(model.show(cause.operands[i], model.graph[model.graph.operand(cause.node, i)].unit));
  }
  switch (graph::definitionOf(op).notation) {
    case graph::Notation::Power: return fmt::format("({})^{}", shown[0], shown[1]);
    case graph::Notation::Infix: return fmt::format("{} {} {}", shown[0], graph::spelling(op), shown[1]);
    case graph::Notation::Prefix:
    case graph::Notation::Call: break;
  }
  return fmt::format("{}({})", graph::spelling(op), fmt::join(shown, ", "));
}

// False if the fault has nothing to do with a table's rows.
bool nameCell(Diagnostic& diagnostic, const Model& model, const graph::Cause& cause) {
  for (const auto& [data, position] : cause.reads) {
    auto found = model.tableColumns.find(data);
    if (found == model.tableColumns.end() || position >= static_cast<double>(found->second.rows->size())) continue;
    const TableColumn& column = found->second;
    diagnostic.note(fmt::format("see `{}`, row {}, column `{}`", column.file,
                                (*column.rows)[static_cast<std::size_t>(position)], column.heading));
    return true;
  }
  return false;
}

Diagnostic describeMissingRoot(const Model& model, const graph::Cause& cause) {
  const UnitId unit = model.graph[model.graph.operand(cause.node, 0)].unit;
  return error("domain-error", cause.site,
               fmt::format("`root` finds no root from {} to {}", model.show(cause.operands[0], unit),
                           model.show(cause.operands[1], unit)))
      .hint("widen the range, or check the equation: a pole or a jump across it is no root");
}

void sayWhere(Diagnostic& diagnostic, const Model& model, const graph::Cause& cause) {
  const bool inTable = nameCell(diagnostic, model, cause);
  const Definition* definition = cause.named != noNode ? &model.definitions[model.graph[cause.named].index] : nullptr;
  if (definition != nullptr && definition->owner != none && definition->span != definition->site) {
    diagnostic.label(
        definition->site,
        fmt::format("in `{}`", definition->reported ? definition->path : model.instances[definition->owner].path));
  }
  for (const auto& [node, input] : cause.within) {
    if (model.graph[node].op != Op::Call) {
      if (!inTable) diagnostic.note(fmt::format("this is at element {} of a list", input + 1));
      continue;
    }
    const graph::Procedure& procedure = *model.graph.procedures[model.graph[node].index];
    if (procedure.samplesBody()) {
      diagnostic
          .note(
              "this is in a sample: the scatter leaves the formula's domain more often than the estimate's error "
              "allows")
          .hint(
              "use a distribution that stays inside it, such as `lognormal`, or guard the formula with `if` or `max`");
    } else if (procedure.statesError()) {
      diagnostic.note(fmt::format("this is at {} s of the simulation", showNumber(input)));
    } else {
      diagnostic.note(
          fmt::format("this is at {} of the range", model.show(input, model.graph[model.graph.operand(node, 0)].unit)));
    }
  }
}

}  // namespace

Diagnostic tooLarge(Span site) {
  return error("design-too-large", site,
               "with its functions and kinds written out, the design has over 3 million operations")
      .hint("a function is expanded at each call: give a value that is used twice a name, and use lists for repeats");
}

UnitId comparisonUnit(const graph::Graph& graph, NodeId comparison) {
  const graph::Node& left = graph[graph.operand(comparison, 0)];
  const graph::Node& right = graph[graph.operand(comparison, 1)];
  bool rightIsChosen = right.unit != 0 && (right.op == Op::Named || right.op == Op::Constant);
  return left.unit == 0 || (left.op != Op::Named && rightIsChosen) ? right.unit : left.unit;
}

std::string denyComparison(const Model& model, Op relation, double left, double right, UnitId unit) {
  const int digits = model.digitsToTellApart(left, right, model.units[unit]);
  auto shown = [&](double side) { return model.show(side, unit, digits); };
  return fmt::format("{} {} {}", shown(left), graph::definitionOf(relation).denial, shown(right));
}

Diagnostic describeBreach(const Model& model, const Sources& sources, std::uint32_t index, const graph::Cause& cause,
                          bool constant) {
  const Requirement& requirement = model.requirements[index];
  Span site = requirement.site.known() ? requirement.site : cause.site;
  std::string message =
      requirement.reason.empty() ? requirement.message : requirement.message + ": " + requirement.reason;
  if (requirement.reason.empty() && requirement.condition.known())
    message += fmt::format(": it needs `{}`", sources.text(requirement.condition));
  Diagnostic breach = constant ? error("out-of-range", site, message) : error("left-range", site, message);
  if (requirement.condition.known() && !sources.inLibrary(requirement.condition))
    breach.label(requirement.condition, "demanded here");
  // A note gives the two sides, unless they are constants that the message already names.
  auto isWritten = [&](std::size_t side) {
    return model.graph[model.graph.operand(cause.comparison, side)].op == Op::Constant;
  };
  if (cause.comparison != noNode && requirement.unset.empty() &&
      !(isWritten(0) && isWritten(1) && !graph::isInequality(model.graph[cause.comparison].op)) &&
      (requirement.condition.known() || !model.graph[cause.comparison].has(graph::Folded))) {
    UnitId unit = comparisonUnit(model.graph, cause.comparison);
    bool turned = isWritten(0) && !isWritten(1);
    Op op = model.graph[cause.comparison].op;
    breach.note(denyComparison(model, turned ? graph::mirrored(op) : op, cause.operands[turned ? 1 : 0],
                               cause.operands[turned ? 0 : 1], unit));
  }
  if (requirement.search) noteNearMisses(breach, model, *requirement.search, cause.evidence);
  sayWhere(breach, model, cause);
  return breach;
}

Diagnostic describeFault(const Model& model, const Sources& sources, const graph::Cause& cause) {
  const graph::Node& node = model.graph[cause.node];
  if (node.op == Op::Ensure) {
    const graph::Node& condition = model.graph[model.graph.operand(cause.node, 0)];
    bool afterCall =
        std::ranges::any_of(cause.within, [&](const auto& around) { return model.graph[around.first].op == Op::Call; });
    return describeBreach(model, sources, node.index, cause,
                          !condition.has(graph::OnUnknown) && (condition.closed() || !afterCall));
  }
  const bool isRoot = node.op == Op::Call && model.graph.procedures[node.index]->kind == graph::ProcedureKind::Root;
  Diagnostic fault = isRoot ? describeMissingRoot(model, cause)
                     : node.op == Op::Call
                         ? error("no-result", cause.site, cause.fault.empty() ? "this has no result" : cause.fault)
                         : error("domain-error", cause.site, whatWentWrong(node.op, cause.operands));
  if (graph::isArithmetic(node.op)) {
    fault.label(node.origin.span, "this is " + withOperands(model, cause));
  }
  sayWhere(fault, model, cause);
  return fault;
}

std::vector<NodeId> neededNodes(const Model& model) {
  std::vector<NodeId> nodes;
  for (const Definition& definition : model.definitions) {
    if (!definition.needed || !definition.quantity) continue;
    nodes.insert(nodes.end(), definition.quantity->nodes.begin(), definition.quantity->nodes.end());
    if (definition.quantity->list != noNode) nodes.push_back(definition.quantity->list);
  }
  for (const Check& check : model.checks) {
    if (check.verdict != noNode) nodes.push_back(check.verdict);
  }
  for (const Equation& equation : model.equations) nodes.insert(nodes.end(), {equation.left, equation.right});
  if (model.objective) nodes.push_back(model.objective->value);
  return nodes;
}

Diagnostics constantFaults(const Model& model, const Sources& sources) {
  const graph::Graph& graph = model.graph;
  graph::Evaluator evaluator(graph);
  std::vector<bool> needed(graph.size());
  std::vector<NodeId> neededBy(graph.size(), noNode);  // the nearest definition above
  for (NodeId id : neededNodes(model)) needed[id] = true;
  for (const Variable& variable : model.variables) {
    for (const std::vector<NodeId>* ends : {&variable.lows, &variable.highs}) {
      for (NodeId end : *ends) needed[end] = true;
    }
  }
  std::vector<NodeId> faulty;
  for (auto id = static_cast<NodeId>(graph.size()); id-- > 0;) {
    if (!needed[id]) continue;
    const graph::Node& judged = graph[graph[id].op == Op::Ensure ? graph.operand(id, 0) : id];
    bool broken = judged.has(graph::Folded) && graph[id].op == Op::Ensure && judged.value == 0;
    // Plain operations pass a fault on, so only where it starts, or where a branch or a loop hides that, is traced.
    bool inherited = false;
    for (NodeId operand : broken ? std::span<const NodeId>() : graph::strictOperands(graph, id)) {
      needed[operand] = true;
      neededBy[operand] = graph[id].op == Op::Named ? id : neededBy[id];
      inherited = inherited || (graph[operand].has(graph::Folded) && std::isnan(graph[operand].value));
    }
    if (broken || (!inherited && graph[id].has(graph::Folded) && std::isnan(graph[id].value))) faulty.push_back(id);
  }
  constexpr std::size_t mostFaults = 20;
  Diagnostics faults;
  std::set<Span> told;
  for (auto id = faulty.rbegin(); id != faulty.rend() && told.size() < mostFaults; ++id) {
    graph::Cause cause =
        graph[*id].has(graph::Folded) ? evaluator.trace(*id) : evaluator.explainFalse(graph.operand(*id, 0));
    if (!graph[*id].has(graph::Folded)) {
      cause.node = *id;
      cause.site = graph[*id].origin.site;
    }
    if (cause.named == noNode) cause.named = neededBy[*id];
    Diagnostic fault = describeFault(model, sources, cause);
    if (told.insert(fault.span).second) faults.push_back(std::move(fault));
  }
  return faults;
}

}  // namespace camc::model
