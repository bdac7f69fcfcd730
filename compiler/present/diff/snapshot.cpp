#include "compiler/present/diff/snapshot.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <set>

#include "compiler/model/graph/evaluator.h"
#include "compiler/present/output/wording.h"

namespace camc::diff {
namespace {

using graph::NodeId;
using graph::Op;
using model::Definition;

void findRandom(const std::vector<syntax::Statement>& statements, std::set<Span>& spans) {
  for (const syntax::Statement& statement : statements) {
    if (statement.kind == syntax::StatementKind::Random) spans.insert(statement.span);
    findRandom(statement.body, spans);
  }
}

std::string oneLine(std::string_view text) {
  std::string line;
  bool comment = false;
  for (char character : text) {
    comment = character != '\n' && (comment || character == '#');
    bool blank = comment || character == ' ' || character == '\n' || character == '\t';
    if (!blank || !line.ends_with(' ')) line += blank ? ' ' : character;
  }
  return line;
}

bool isSum(const syntax::Expr* expr) {
  using syntax::ExprKind;
  if (expr == nullptr) return false;
  bool wraps = expr->kind == ExprKind::Group || expr->kind == ExprKind::Negate ||
               (expr->kind == ExprKind::Call && expr->name.text == "abs");
  if (wraps) return !expr->operands.empty() && isSum(&expr->operands.front());
  return expr->kind == ExprKind::Binary &&
         (expr->operators.front() == syntax::Operator::Add || expr->operators.front() == syntax::Operator::Subtract);
}

class Reader {
 public:
  explicit Reader(const solve::Calculation& calculation)
      : calculation_(calculation),
        sources_(*calculation.sources),
        model_(calculation.model),
        solution_(calculation.solution) {
    for (const auto& file : model_.files) findRandom(file->statements, random_);
    for (const Definition& definition : model_.definitions) {
      if (definition.asked && definition.formula.references.empty()) asked_.insert(definition.path);
    }
  }

  std::vector<Value> read() {
    for (model::DefinitionId id : model_.order) addDefinition(id);
    for (model::InstanceId id = 0; id < model_.instances.size(); ++id) addInstance(id);
    if (solution_ && solution_->objective) {
      add({.path = (model_.objective->maximize ? "maximize " : "minimize ") + model_.objective->text,
           .role = model::Role::Computed,
           .numbers = solve::Numbers{{*solution_->objective}},
           .shape = {.unit = model_.objective->unit}});
    }
    return std::move(values_);
  }

 private:
  std::string portable(const std::string& path) const { return portablePath(calculation_, path); }

  void add(Value value) {
    value.model = &model_;
    if (paths_.insert(value.path).second) values_.push_back(std::move(value));
  }

  void addInstance(model::InstanceId id) {
    if (id == model::none) return;
    const model::InstanceInfo& instance = model_.instances[id];
    if (sources_.inLibrary(instance.statement->span)) return;
    addInstance(instance.outer);
    add({.path = portable(instance.path), .input = true, .text = instance.kind->name().text});
  }

  void addDefinition(model::DefinitionId id) {
    const Definition& definition = model_.definitions[id];
    if (!definition.quantity && definition.text.empty()) return;
    if (solution_ && definition.quantity && !solution_->values[id]) return;
    addInstance(definition.owner);
    bool chosen = definition.input && !definition.quantity;
    Value value{
        .path = portable(definition.path),
        .role = definition.role,
        .input = definition.role == model::Role::Given || chosen || asked_.contains(definition.path),
        .choice = model_.choiceOf(id) != nullptr,
        .main = definition.main || definition.shown || (definition.input && !sources_.inLibrary(definition.span)),
        .instance = definition.owner == model::none ? "" : portable(model_.instances[definition.owner].path),
        .text = portable(definition.text)};
    if (random_.contains(definition.span)) value.text = "~ " + oneLine(sources_.text(definition.formula.expr->span));
    if (definition.quantity && definition.quantity->names) {
      if (!solution_) return;
      value.text = output::showValue(model_, *definition.quantity, *solution_->values[id]);
    } else if (definition.quantity) {
      value.shape = *definition.quantity;
      value.numbers = numbersOf(id);
      value.terms = termsOf(definition);
    }
    add(std::move(value));
  }

  std::optional<solve::Numbers> numbersOf(model::DefinitionId id) {
    const Definition& definition = model_.definitions[id];
    std::optional<solve::Numbers> solved = solution_ ? solution_->values[id] : std::nullopt;
    if (definition.role != model::Role::Given || (solved && solved->complete())) return solved;
    std::optional<solve::Numbers> given =
        definition.quantity->form == model::Form::Long ? columnOf(definition) : constantsOf(*definition.quantity);
    return given ? given : solved;
  }

  std::optional<solve::Numbers> constantsOf(const model::Quantity& quantity) {
    solve::Numbers numbers{.length = quantity.nodes.size()};
    if (quantity.form == model::Form::Single && quantity.nodes.empty()) return std::nullopt;
    for (NodeId node : quantity.nodes) {
      if (model_.graph[node].has(graph::OnUnknown | graph::OnParameter | graph::Costly)) return std::nullopt;
      numbers.values.push_back(evaluator_.number(node));
      if (std::isnan(numbers.values.back())) return std::nullopt;
    }
    return numbers;
  }

  // A solution leaves out a long list, but the graph holds what `column` read, and the scale of its unit.
  std::optional<solve::Numbers> columnOf(const Definition& definition) const {
    const graph::Graph& graph = model_.graph;
    if (definition.formula.expr == nullptr) return std::nullopt;
    std::vector<graph::Numbers> columns;
    double scale = 1;
    for (NodeId id = 0; id < graph.size(); ++id) {
      if (graph[id].origin.span != definition.formula.expr->span) continue;
      if (graph[id].op == Op::Data) columns.push_back(graph.data[graph[id].index]);
      if (graph[id].op != Op::Multiply) continue;
      for (NodeId factor : graph.operands(id)) {
        if (graph[factor].op == Op::Constant) scale = graph[factor].value;
      }
    }
    auto same = [&](const graph::Numbers& column) { return *column == *columns.front(); };
    if (columns.empty() || !std::ranges::all_of(columns, same)) return std::nullopt;
    solve::Numbers numbers{*columns.front(), columns.front()->size()};
    for (double& value : numbers.values) value *= scale;
    return numbers;
  }

  std::vector<std::pair<double, model::UnitId>> termsOf(const Definition& definition) const {
    std::vector<std::pair<double, model::UnitId>> terms;
    if (!solution_ || !isSum(definition.formula.expr)) return terms;
    for (const model::Reference& reference : definition.formula.references) {
      const std::optional<solve::Numbers>& numbers = solution_->values[reference.definition];
      if (numbers && !numbers->values.empty())
        terms.emplace_back(numbers->values.front(), model_.definitions[reference.definition].quantity->unit);
    }
    return terms;
  }

  const solve::Calculation& calculation_;
  const Sources& sources_;
  const model::Model& model_;
  const std::optional<solve::Solution>& solution_;
  graph::Evaluator evaluator_{model_.graph};
  std::set<Span> random_;
  std::set<std::string> asked_;
  std::set<std::string> paths_;
  std::vector<Value> values_;
};

}  // namespace

std::vector<Value> snapshot(const solve::Calculation& calculation) { return Reader(calculation).read(); }

std::string portablePath(const solve::Calculation& calculation, const std::string& path) {
  const std::filesystem::path design = calculation.sources->file(calculation.file).name;
  const std::string folder = (design.parent_path() / "").lexically_normal().string();
  return path.starts_with(folder) ? path.substr(folder.size()) : path;
}

std::string withoutSpaces(std::string text) {
  std::erase(text, ' ');
  return text;
}

}  // namespace camc::diff
