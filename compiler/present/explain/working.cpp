#include "compiler/present/explain/working.h"

#include <algorithm>

#include "compiler/present/explain/rewriting.h"
#include "compiler/present/output/wording.h"

namespace camc::explain {
namespace {

using syntax::Statement;
using syntax::StatementKind;

// Calls are replaced by their bodies only while the formula stays readable: it may grow by this many terms, and must
// gain no `for`. Private names may add more, since the formula is otherwise lost.
constexpr std::size_t mostAddedTerms = 32;
constexpr std::size_t mostUnfoldedTerms = 72;

// Nothing if the private names cannot all be replaced, or only at too great a length.
std::optional<Term> unfolded(const Working& working, const model::Formula& formula, Rewriting rewriting,
                             Unfolding unfolding = Unfolding::All) {
  rewriting.unfolding = Unfolding::None;
  Term plain = rewrite(working, formula, rewriting).value_or(Term());
  rewriting.unfolding = unfolding;
  std::optional<Term> term = rewrite(working, formula, rewriting);
  if (term && !term->hasHidden() && term->size() <= plain.size() + mostUnfoldedTerms) return term;
  return plain.hasHidden() ? std::nullopt : std::optional(plain);
}

std::optional<Term> withNumbers(const Working& working, const model::Formula& formula, Rewriting rewriting) {
  std::optional<Term> plain = unfolded(working, formula, rewriting);
  if (!plain) return unfolded(working, formula, rewriting, Unfolding::Functions);
  rewriting.unfolding = Unfolding::All;
  for (int depth : {6, 2, 1}) {
    rewriting.depth = depth;
    std::optional<Term> term = rewrite(working, formula, rewriting);
    if (term && !term->hasHidden() && term->size() <= plain->size() + mostAddedTerms &&
        term->count(ExprKind::Generator) <= plain->count(ExprKind::Generator))
      return term;
  }
  return plain;
}

bool isOneValue(const Term& term) {
  return term.kind == ExprKind::List ? std::ranges::all_of(term.operands, isOneValue) : term.operands.empty();
}

}  // namespace

std::string workedOutFrom(std::vector<std::string> sources) {
  constexpr std::size_t mostNamed = 24;
  const std::size_t count = sources.size();
  sources.resize(std::min(count, mostNamed));
  std::string text = "worked out by the library";
  for (std::size_t i = 0; i < sources.size(); ++i)
    text += (i == 0 ? " from `" : i + 1 == count ? " and `" : ", `") + sources[i] + "`";
  return count > mostNamed ? text + " and " + std::to_string(count - mostNamed) + " more" : text;
}

bool contains(Span outer, Span inner) {
  return outer.file == inner.file && outer.begin <= inner.begin && inner.end <= outer.end;
}

Working::Working(const solve::Calculation& calculation)
    : calculation_(calculation), privacy_(calculation.model, *calculation.sources) {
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
  std::optional<Term> written = unfolded(*this, formula, {.owner = owner, .inTime = true});
  if (!written) return {.withheld = true};
  Worked worked{*written, withNumbers(*this, formula, {.owner = owner, .numbers = true, .inTime = inTime})};
  if (worked.filled && (worked.filled->kind == ExprKind::Error || asText(*worked.filled) == asText(worked.written)))
    worked.filled.reset();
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
  if (privacy_.hides(result) || of(asked).withheld) return {.withheld = true};
  Worked worked{binary({ExprKind::Name, equation.leftText}, Operator::Equal, of(asked).written)};
  std::optional<Term> left = termOfValue(*this, result);
  std::optional<Term> right = termOfValue(*this, asked);
  if (left && right) worked.filled = binary(*left, Operator::Equal, *right);
  return worked;
}

std::vector<FunctionLine> Working::of(const Statement& function) const {
  auto plain = [this](const syntax::Expr& expr) { return unfolded(*this, {&expr}, {}); };
  const Statement* kind = kindAround(function.span);
  const bool namesKind = kind != nullptr && !(sources().inLibrary(kind->span) && library::isPrivate(kind->name().text));
  Term heading{ExprKind::Call, (namesKind ? kind->name().text + "." : "") + function.name().text};
  for (const Statement& parameter : function.parameters)
    heading.operands.push_back({ExprKind::Name, parameter.name().text});
  std::vector<FunctionLine> lines{{heading, plain(*function.value)}};
  for (const Statement& local : function.body) {
    if (local.kind == StatementKind::Define)
      lines.push_back({{ExprKind::Name, local.name().text}, plain(*local.value)});
  }
  auto isShown = [](const FunctionLine& line) { return line.right.has_value(); };
  return std::ranges::all_of(lines, isShown) ? lines : std::vector<FunctionLine>{{heading}};
}

void Working::addFunctions(const Term& term, std::vector<const Statement*>& functions) const {
  for (const Statement* function : term.functions) {
    if (std::ranges::count(functions, function) > 0) continue;
    functions.push_back(function);
    for (const FunctionLine& line : of(*function)) addFunctions(line.right.value_or(Term()), functions);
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
