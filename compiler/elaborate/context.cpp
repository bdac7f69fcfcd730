#include "compiler/elaborate/context.h"

#include <algorithm>
#include <utility>

#include "compiler/elaborate/limits.h"

namespace camc::elaborate {
namespace {

constexpr std::size_t mostDiagnostics = 100;

bool isTold(const std::string& code, Checking checking) {
  bool aboutName = code.starts_with("unknown-") || code == "recursion";
  switch (checking) {
    case Checking::Everything: return true;
    case Checking::NamesAndUnits: return aboutName || code == "dimension-mismatch" || code == "wrong-arguments";
    case Checking::Names: return aboutName && code != "unknown-field";
    case Checking::Nothing: return false;
  }
  return false;
}

}  // namespace

Context::Context(Sources& allSources, const Options& chosen, Model& made, Diagnostics& diagnostics)
    : sources(allSources),
      options(chosen),
      model(made),
      builder(made.graph, graph::Style::AsWritten),
      positions(builder.newBinder()),
      deviates(builder.newBinder()),
      position(builder.bound(positions)),
      diagnostics_(diagnostics),
      stackStart_(static_cast<const char*>(__builtin_frame_address(0))) {}

Value Context::fail(Diagnostic diagnostic) {
  if (abandoned_ || !isTold(diagnostic.code, situation.checking)) return {};
  if (sources.inLibrary(diagnostic.span) && situation.site.known()) {
    if (diagnostic.labels.empty()) diagnostic.label(diagnostic.span, "in the library, here");
    diagnostic.span = situation.site;
    diagnostic.fixes.clear();
  }
  if (!told_.emplace(diagnostic.code, diagnostic.span).second) return {};
  diagnostics_.push_back(std::move(diagnostic));
  if (told_.size() == mostDiagnostics) {
    throw LimitPassed{error("too-many-errors", diagnostics_.back().span, "there are too many faults to go on")
                          .hint("mend those above first")};
  }
  return {};
}

Cell* Context::newCell(std::string name, Span span, Situation inherited, std::function<Value()> compute) {
  return &cells_.emplace_back(Cell{std::move(name), span, inherited, std::move(compute)});
}

Value Context::failCircle(Cell& cell) {
  auto start = std::ranges::find(working_, &cell);
  if (!speculations_.empty() && static_cast<std::size_t>(start - working_.begin()) < speculations_.back()) {
    abandoned_ = true;
    return {};
  }
  std::vector<std::string> names;
  std::vector<Span> places;
  for (auto member = start; member != working_.end(); ++member) {
    if ((*member)->name.empty()) continue;
    names.push_back((*member)->name);
    if (!inLibrary((*member)->span)) places.push_back((*member)->span);
  }
  Diagnostic circle =
      error("circular-definition", places.empty() ? situation.site : places.front(),
            names.size() == 1 ? fmt::format("{} is defined by itself", listNames(names))
                              : fmt::format("{} are defined by each other, in a circle", listNames(names)));
  constexpr std::size_t mostLabels = 4;
  for (std::size_t i = 1; i < std::min(places.size(), mostLabels); ++i) circle.label(places[i], "also in the circle");
  circle.hint("if they are values to be solved together, make one a `?` and state its formula with `require`");
  Within within(*this);
  situation.checking = Checking::Everything;
  return fail(circle);
}

Value Context::force(Cell& cell) {
  if (cell.state == Cell::State::Done) return cell.value;
  if (abandoned_) return {};
  if (cell.state == Cell::State::Working) return failCircle(cell);
  spend(cell.span);
  cell.state = Cell::State::Working;
  working_.push_back(&cell);
  {
    Within within(*this, cell.situation);
    if (!situation.site.known()) situation.site = builder.origin.site;
    cell.value = cell.compute();
  }
  working_.pop_back();
  cell.state = abandoned_ ? Cell::State::Waiting : Cell::State::Done;
  return abandoned_ ? Value() : cell.value;
}

Value Context::speculate(const std::function<Value()>& attempt) {
  if (abandoned_) return {};
  Within within(*this);
  situation.checking = Checking::Nothing;
  situation.references = nullptr;
  speculations_.push_back(working_.size());
  Value value = attempt();
  speculations_.pop_back();
  return std::exchange(abandoned_, false) ? Value() : value;
}

void Context::defer(Checking checking, std::function<void()> job) {
  Situation later = situation;
  later.checking = std::max(checking, situation.checking);
  later.references = nullptr;
  if (later.checking == Checking::Nothing || abandoned_) return;
  deferred_.emplace_back([this, later, job = std::move(job)] {
    Within within(*this, later);
    job();
  });
}

void Context::runDeferred() {
  for (; !deferred_.empty(); deferred_.pop_front()) deferred_.front()();
}

Scope* Context::newScope(Scope::Kind kind, const Scope* parent) {
  Scope& scope = scopes_.emplace_back(Scope{.kind = kind, .parent = parent});
  if (parent != nullptr) {
    scope.module = parent->module;
    scope.instance = parent->instance;
    scope.call = parent->call;
    scope.inKind = parent->inKind;
  }
  return &scope;
}

const Scope* Context::hiding(const std::string& name, const Scope* parent) {
  Scope* scope = newScope(Scope::Kind::Hiding, parent);
  scope->hidden = name;
  return scope;
}

const Scope* Context::binding(const std::string& name, Span span, Value value, const Scope* parent) {
  Scope* scope = newScope(Scope::Kind::Locals, parent);
  scope->locals[name] = &cells_.emplace_back(Cell{.span = span, .state = Cell::State::Done, .value = std::move(value)});
  return scope;
}

void Context::spend(Span span) {
  Span place = inLibrary(span) ? situation.site : span;
  lastPlace = place;
  if (++evaluations_ > maxEvaluations) throw graph::GraphTooLarge(place);
  if (static_cast<std::size_t>(stackStart_ - static_cast<const char*>(__builtin_frame_address(0))) > maxStackBytes) {
    throw LimitPassed{error("too-deep", place, "definitions depend on each other too deeply to follow")
                          .hint("write a long chain of definitions in the order in which they are needed")};
  }
}

std::uint32_t Context::addRequirement(Requirement requirement) {
  model.requirements.push_back(std::move(requirement));
  return static_cast<std::uint32_t>(model.requirements.size() - 1);
}

NodeId Context::ensure(NodeId condition, NodeId value, std::string message) {
  if (builder.known(condition) == 1) return value;
  return builder.make(Op::Ensure, {condition, value}, addRequirement({.message = std::move(message)}));
}

void Context::link(Span use, Span declaration, DefinitionId definition) {
  Reference reference{use, declaration, definition};
  if (situation.references != nullptr && definition != none) situation.references->push_back(reference);
  if (!inLibrary(use) && !inTrial) model.links.push_back(reference);
}

std::string Context::oneLine(Span span) const {
  std::string line;
  bool quoted = false;
  bool comment = false;
  for (char character : sources.text(span)) {
    comment = character != '\n' && (comment || (character == '#' && !quoted));
    if (comment) continue;
    quoted = quoted != (character == '"');
    bool blank = character == ' ' || character == '\n' || character == '\t';
    if (!blank || quoted || !line.ends_with(' ')) line += blank ? ' ' : character;
  }
  return line;
}

std::string Context::quote(Span span) const {
  constexpr std::size_t longest = 60;
  constexpr std::uint32_t mostRead = 1000;
  std::string line = oneLine({span.file, span.begin, std::min(span.end, span.begin + mostRead)});
  if (line.size() <= longest) return line;
  std::size_t end = longest;
  while ((static_cast<unsigned char>(line[end]) & 0xC0) == 0x80) --end;
  return line.substr(0, end) + "…";
}

bool suggest(Diagnostic& diagnostic, const syntax::Name& written, const std::vector<std::string>& candidates) {
  std::string nearest = nearestName(written.text, candidates);
  if (nearest.empty() || nearest == written.text) return false;
  diagnostic.hint(fmt::format("did you mean `{}`?", nearest));
  if (written.span.known()) diagnostic.fix(written.span, nearest);
  return true;
}

}  // namespace camc::elaborate
