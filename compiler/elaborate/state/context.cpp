#include "compiler/elaborate/state/context.h"

#include <algorithm>
#include <utility>

namespace camc::state {

Context::Context(Sources& allSources, const Options& chosen, const Recursion& upperLayers, Model& made,
                 Diagnostics& diagnostics, UndecidedUnknowns::ByPath undecidedBefore)
    : sources(allSources),
      options(chosen),
      recursion(upperLayers),
      model(made),
      builder(made.graph, graph::Style::AsWritten),
      reporter(allSources, diagnostics),
      undecided(std::move(undecidedBefore)) {}

Value Context::fail(Diagnostic diagnostic) {
  if (!cells.abandoned()) reporter.report(std::move(diagnostic), situation_);
  return {};
}

Value Context::failMismatch(Diagnostic diagnostic, DimensionId a, DimensionId b) {
  if (!cells.abandoned()) reporter.report(std::move(diagnostic), situation_, a == plainNumber || b == plainNumber);
  return {};
}

Value Context::failCircle(const Cell& cell) {
  std::span<Cell* const> members = cells.circleFrom(cell);
  if (cells.abandonIfSpeculative(members)) return {};
  std::vector<std::string> names;
  std::vector<Span> places;
  for (const Cell* member : members) {
    if (member->name.empty()) continue;
    names.push_back(member->name);
    if (!inLibrary(member->span)) places.push_back(member->span);
  }
  Diagnostic circle =
      error("circular-definition", places.empty() ? situation_.site : places.front(),
            names.size() == 1 ? fmt::format("{} is defined by itself", listNames(names))
                              : fmt::format("{} are defined by each other, in a circle", listNames(names)));
  constexpr std::size_t mostLabels = 4;
  for (std::size_t i = 1; i < std::min(places.size(), mostLabels); ++i) circle.label(places[i], "also in the circle");
  circle.hint("if they are values to be solved together, make one a `?` and state its formula with `require`");
  reporter.report(circle, situation_.reporting(Checking::Everything));
  return {};
}

Value Context::force(Cell& cell) {
  if (cell.state == Cell::State::Done) return cell.value;
  if (cells.abandoned()) return {};
  if (cell.state == Cell::State::Working) return failCircle(cell);
  spend(cell.span);
  Within within(*this, cell.situation.site.known() ? cell.situation : cell.situation.at(builder.origin.site));
  return cells.compute(cell);
}

Value Context::speculate(const std::function<Value()>& attempt) {
  Within within(*this, situation_.reporting(Checking::Nothing).recordingIn(nullptr));
  return cells.speculate(attempt);
}

void Context::defer(Checking checking, std::function<void()> job) {
  Situation later = situation_.reporting(std::max(checking, situation_.checking)).recordingIn(nullptr);
  if (later.checking == Checking::Nothing || cells.abandoned()) return;
  deferred_.emplace_back([this, later, job = std::move(job)] {
    Within within(*this, later);
    job();
  });
}

void Context::runDeferred() {
  for (; !deferred_.empty(); deferred_.pop_front()) deferred_.front()();
}

const Scope* Context::binding(const std::string& name, Span span, Value value, const Scope* parent) {
  return scopes.binding(name, cells.addKnown(span, std::move(value)), parent);
}

std::uint32_t Context::addRequirement(model::Requirement requirement) {
  model.requirements.push_back(std::move(requirement));
  return static_cast<std::uint32_t>(model.requirements.size() - 1);
}

NodeId Context::ensure(NodeId condition, NodeId value, std::string message) {
  if (builder.known(condition) == 1) return value;
  return builder.make(Op::Ensure, {condition, value}, addRequirement({.message = std::move(message)}));
}

void Context::link(Span use, Span declaration, DefinitionId definition) {
  Reference reference{use, declaration, definition};
  if (situation_.references != nullptr && definition != none) situation_.references->push_back(reference);
  if (!inLibrary(use) && !inTrial_) model.links.push_back(reference);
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
  while ((static_cast<unsigned char>(line[end]) & 0xC0) == 0x80) --end;  // not inside a UTF-8 character
  return line.substr(0, end) + "…";
}

}  // namespace camc::state
