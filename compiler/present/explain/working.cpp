#include "compiler/present/explain/working.h"

#include <algorithm>

#include "compiler/present/explain/rewriting.h"
#include "compiler/present/output/wording.h"

namespace camc::explain {
namespace {

using syntax::Statement;
using syntax::StatementKind;

// Calls are replaced by their bodies only while the formula stays readable: it may grow by this many terms, but must
// gain no `for`, and in its first form no `if`.
constexpr std::size_t mostAddedTerms = 32;

Term shortEnough(const Working& working, const model::Formula& formula, Rewriting rewriting) {
  Term plain = rewrite(working, formula, rewriting).value_or(Term());
  for (int depth : {6, 2, 1}) {
    rewriting.depth = depth;
    std::optional<Term> term = rewrite(working, formula, rewriting);
    auto adds = [&](ExprKind kind) { return term->count(kind) > plain.count(kind); };
    if (!term || term->size() > plain.size() + mostAddedTerms || adds(ExprKind::Generator)) continue;
    if (rewriting.numbers || !adds(ExprKind::If)) return *term;
  }
  return plain;
}

bool isOneValue(const Term& term) {
  return term.kind == ExprKind::List ? std::ranges::all_of(term.operands, isOneValue) : term.operands.empty();
}

}  // namespace

bool contains(Span outer, Span inner) {
  return outer.file == inner.file && outer.begin <= inner.begin && inner.end <= outer.end;
}

Working::Working(const solve::Calculation& calculation) : calculation_(calculation) {
  for (model::DefinitionId id : model().order) byPath_.emplace(model().definitions[id].path, id);
  for (model::DefinitionId id = 0; id < model().definitions.size(); ++id) {
    if (!model().definitions[id].asked) byPath_.emplace(model().definitions[id].path, id);
  }
  for (const model::Reference& link : model().links) declarations_.emplace(link.use, link.declaration);
  for (const model::InstanceInfo& instance : model().instances) kinds_.insert(instance.kind);
  for (const auto& file : model().files) index(file->statements);
}

void Working::index(const std::vector<Statement>& statements) {
  for (const Statement& statement : statements) {
    if (statement.kind == StatementKind::Function) functions_.emplace(statement.name().span, &statement);
    if (!statement.doc.empty()) docs_.emplace(statement.span, statement.doc);
    index(statement.body);
  }
}

const Statement* Working::kindAround(Span span) const {
  auto found = std::ranges::find_if(kinds_, [&](const Statement* kind) { return contains(kind->span, span); });
  return found == kinds_.end() ? nullptr : *found;
}

const Statement* Working::functionOf(const syntax::Expr& call) const {
  if (auto link = declarations_.find(call.name.span); link != declarations_.end()) {
    if (auto own = functions_.find(link->second); own != functions_.end()) return own->second;
  }
  // The library's calls have no links, and those in a branch that is not taken were never elaborated.
  if (const Statement* kind = kindAround(call.span)) {
    for (const Statement& line : kind->body) {
      if (line.kind == StatementKind::Function && line.name().text == call.name.text) return &line;
    }
  }
  const Statement* function = model().library->find(library::Namespace::Functions, call.name.text, call.span.file);
  if (function == nullptr || function->kind != StatementKind::Function) return nullptr;
  // A distribution's body is how it is drawn, which explains nothing.
  return sources().text(function->span).find("_random(") == std::string_view::npos ? function : nullptr;
}

Worked Working::work(const model::Formula& formula, model::InstanceId owner, bool inTime) const {
  if (formula.expr == nullptr) return {};
  Worked worked{shortEnough(*this, formula, {.owner = owner, .inTime = true})};
  Term filled = shortEnough(*this, formula, {.owner = owner, .numbers = true, .inTime = inTime});
  if (filled.kind != ExprKind::Error && asText(filled) != asText(worked.written)) worked.filled = std::move(filled);
  return worked;
}

Worked Working::of(model::DefinitionId id) const {
  const model::Definition& definition = model().definitions[id];
  Worked worked = work(definition.formula, definition.owner, changesInTime(id));
  // A lone number would only repeat the result, which is printed next.
  if (worked.filled && isOneValue(*worked.filled) && worked.filled->kind != ExprKind::Name) worked.filled.reset();
  return worked;
}

Worked Working::of(const model::Check& check) const { return work(check.formula, check.owner, false); }

Worked Working::ofObjective() const {
  Worked worked = work(model().objective->formula, model::none, false);
  if (worked.written.kind == ExprKind::Error) worked.written = {ExprKind::Name, model().objective->text};
  if (worked.filled && isOneValue(*worked.filled)) worked.filled.reset();
  return worked;
}

Worked Working::of(const model::Equation& equation) const {
  if (!equation.ofResult) return work(equation.formula, model::none, false);
  model::DefinitionId result = equation.formula.references[0].definition;
  model::DefinitionId asked = equation.formula.references[1].definition;
  Worked worked{binary({ExprKind::Name, equation.leftText}, Operator::Equal, of(asked).written)};
  std::optional<Term> left = termOfValue(*this, result);
  std::optional<Term> right = termOfValue(*this, asked);
  if (left && right) worked.filled = binary(*left, Operator::Equal, *right);
  return worked;
}

std::vector<FunctionLine> Working::of(const Statement& function) const {
  auto plain = [this](const syntax::Expr& expr) { return rewrite(*this, {&expr}, {}).value_or(Term()); };
  const Statement* kind = kindAround(function.span);
  Term heading{ExprKind::Call, (kind != nullptr ? kind->name().text + "." : "") + function.name().text};
  for (const Statement& parameter : function.parameters)
    heading.operands.push_back({ExprKind::Name, parameter.name().text});
  std::vector<FunctionLine> lines{{heading, plain(*function.value)}};
  for (const Statement& local : function.body) {
    if (local.kind == StatementKind::Define)
      lines.push_back({{ExprKind::Name, local.name().text}, plain(*local.value)});
  }
  return lines;
}

void Working::addFunctions(const Term& term, std::vector<const Statement*>& functions) const {
  for (const Statement* function : term.functions) {
    if (std::ranges::count(functions, function) > 0) continue;
    functions.push_back(function);
    for (const FunctionLine& line : of(*function)) addFunctions(line.right, functions);
  }
  for (const Term& operand : term.operands) addFunctions(operand, functions);
}

std::string Working::valueOf(model::DefinitionId id) const {
  const model::Definition& definition = model().definitions[id];
  const std::optional<solve::Numbers>& numbers = solution().values[id];
  if (!numbers) return definition.text;
  model::Quantity quantity = *definition.quantity;
  if (numbers->length == 1 && numbers->complete()) quantity.form = model::Form::Single;
  return output::showValue(model(), quantity, *numbers);
}

std::string Working::placeOf(Span span) const {
  if (!span.known()) return "";
  const SourceFile& file = sources().file(span.file);
  if (file.origin == SourceOrigin::CommandLine) return file.name;
  return (file.origin == SourceOrigin::Library ? "library " : "") + file.name.substr(file.name.rfind('/') + 1) + ":" +
         std::to_string(sources().position(span.file, span.begin).line);
}

std::string Working::docAt(Span statement) const {
  auto found = docs_.find(statement);
  return found == docs_.end() ? "" : std::string(found->second);
}

model::DefinitionId Working::find(const std::string& path) const {
  auto found = byPath_.find(path);
  return found == byPath_.end() ? model::none : found->second;
}

bool Working::isRandom(model::DefinitionId id) const {
  const model::Definition& definition = model().definitions[id];
  return definition.role == model::Role::Given && !definition.asked && hasFlag(model(), id, graph::OnRandom);
}

bool Working::changesInTime(model::DefinitionId id) const { return hasFlag(model(), id, graph::OnState); }

}  // namespace camc::explain
