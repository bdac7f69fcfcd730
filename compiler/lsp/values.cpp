// Attaches the solved values to places in the text, for hovers and inlay hints.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "compiler/lsp/analysis.h"
#include "compiler/present/output/wording.h"
#include "compiler/solve/proofs.h"

namespace camc::lsp {
namespace {

using model::Definition;
using model::DefinitionId;
using syntax::Statement;

constexpr std::size_t mostInHover = 12;
constexpr std::size_t mostInHint = 4;

// Empty until it is solved.
std::string valueOf(const solve::Calculation& calculation, DefinitionId id) {
  const Definition& definition = calculation.model.definitions[id];
  if (!definition.quantity) return definition.text;
  if (!calculation.solution || !calculation.solution->values[id]) return "";
  return output::showValue(calculation.model, *definition.quantity, *calculation.solution->values[id]);
}

// What is proved of each value that a search gave, by path. Of several searches in one formula, a doubt counts.
std::map<std::string, std::string> proofsByPath(const solve::Calculation& calculation) {
  std::map<std::string, std::string> proofs;
  if (!calculation.solution) return proofs;
  for (const solve::Claim& claim : calculation.solution->claims) {
    for (const std::string& name : claim.names) {
      if (claim.isProved() && proofs.contains(name)) continue;
      proofs[name] = (claim.isProved() ? "proved: " : "not proved: ") + solve::describe(claim);
    }
  }
  return proofs;
}

std::map<model::InstanceId, std::vector<DefinitionId>> mainResults(const model::Model& model) {
  std::map<model::InstanceId, std::vector<DefinitionId>> results;
  for (DefinitionId id : model.order) {
    if (model.definitions[id].main) results[model.definitions[id].owner].push_back(id);
  }
  return results;
}

class MeaningFinder {
 public:
  explicit MeaningFinder(const solve::Calculation& calculation)
      : calculation_(calculation), sources_(*calculation.sources), model_(calculation.model) {}

  std::vector<Meaning> find() {
    auto results = mainResults(model_);
    for (model::InstanceId id = 0; id < model_.instances.size(); ++id) {
      std::vector<DefinitionId>& ids = ofInstance_[model_.instances[id].statement->name().span];
      ids.insert(ids.end(), results[id].begin(), results[id].end());
    }
    for (DefinitionId id = 0; id < model_.definitions.size(); ++id) {
      const Definition& definition = model_.definitions[id];
      ofStatement_[definition.span].push_back(definition.asked ? model_.find(definition.path) : id);
      if (!definition.asked) ofDeclaration_[definition.declaration].push_back(id);
    }
    for (const model::Reference& link : model_.links) add(link.use, link.declaration, {link.definition});
    if (!model_.files.empty()) addStatements(model_.files.front()->statements);
    std::vector<Meaning> meanings;
    meanings.reserve(names_.size());
    for (const auto& [end, name] : names_) meanings.push_back(meaningOf(end, name));
    return meanings;
  }

 private:
  struct Name {
    Span declaration;
    std::set<DefinitionId> definitions;
  };

  void add(Span use, Span declaration, const std::vector<DefinitionId>& definitions) {
    if (use.file != calculation_.file) return;
    Name& name = names_.try_emplace(use.end, Name{declaration}).first->second;
    name.definitions.insert(definitions.begin(), definitions.end());
    if (auto instance = ofInstance_.find(declaration); instance != ofInstance_.end())
      name.definitions.insert(instance->second.begin(), instance->second.end());
    name.definitions.erase(model::none);
  }

  void addStatements(const std::vector<Statement>& statements) {
    for (const Statement& statement : statements) {
      addStatements(statement.body);
      if (statement.path.empty() || statement.kind == syntax::StatementKind::Rate) continue;
      Span name = statement.path.back().span;
      const std::vector<DefinitionId>& ids =
          ofDeclaration_.contains(name) ? ofDeclaration_[name] : ofStatement_[statement.span];
      bool known = !ids.empty() && ids.front() != model::none;
      if (known || ofInstance_.contains(name))
        add(name, known ? model_.definitions[ids.front()].declaration : name, ids);
    }
  }

  Site siteOf(Span span) const {
    return span.known() ? Site{sources_.file(span.file).name, sources_.inLibrary(span), span.begin, span.end} : Site();
  }

  std::string lineFor(DefinitionId id) const {
    const Definition& definition = model_.definitions[id];
    if (std::string value = valueOf(calculation_, id); !value.empty()) {
      auto proof = proofs_.find(definition.path);
      return definition.path + " = " + value + (proof == proofs_.end() ? "" : "  # " + proof->second);
    }
    std::string unit = definition.quantity ? model_.units[definition.quantity->unit].text : "";
    return unit.empty() ? "" : definition.path + " -> " + unit;
  }

  Meaning meaningOf(std::uint32_t end, const Name& name) const {
    Meaning meaning{end, siteOf(name.declaration)};
    for (DefinitionId id : name.definitions) {
      if (meaning.values.size() == mostInHover) break;
      if (std::string line = lineFor(id); !line.empty()) meaning.values.push_back(line);
    }
    if (name.definitions.size() != 1 || ofInstance_.contains(name.declaration)) return meaning;
    Span line = model_.definitions[*name.definitions.begin()].span;
    auto holds = [&](FileId file, std::uint32_t offset) {
      return line.file == file && line.begin <= offset && offset <= line.end;
    };
    if (!sources_.inLibrary(line) && !holds(calculation_.file, end) &&
        !holds(name.declaration.file, name.declaration.begin))
      meaning.setting = siteOf(line);
    return meaning;
  }

  const solve::Calculation& calculation_;
  const Sources& sources_;
  const model::Model& model_;
  const std::map<std::string, std::string> proofs_ = proofsByPath(calculation_);
  std::map<Span, std::vector<DefinitionId>> ofInstance_;
  std::map<Span, std::vector<DefinitionId>> ofStatement_;
  std::map<Span, std::vector<DefinitionId>> ofDeclaration_;
  std::map<std::uint32_t, Name> names_;
};

// A hint's text for one instance. A line in a kind has one for each instance of that kind.
struct Reading {
  std::string owner;
  std::string text;
};

std::string labelOf(const std::vector<Reading>& readings) {
  auto same = [&](const Reading& reading) { return reading.text == readings.front().text; };
  if (std::ranges::all_of(readings, same)) return readings.front().text;
  std::vector<std::string> parts;
  for (const Reading& reading : readings) {
    parts.push_back(parts.size() < mostInHint ? reading.owner + ": " + reading.text : "…");
    if (parts.size() > mostInHint) break;
  }
  return fmt::format("{}", fmt::join(parts, "; "));
}

class HintFinder {
 public:
  explicit HintFinder(const solve::Calculation& calculation) : calculation_(calculation), model_(calculation.model) {}

  std::vector<InlayHint> find(Places& places) {
    for (DefinitionId id : model_.order) addValue(id);
    for (std::size_t i = 0; i < model_.checks.size(); ++i)
      addVerdict(model_.checks[i], calculation_.solution->checks[i]);
    for (const auto& [instance, ids] : mainResults(model_)) addResults(instance, ids);
    std::vector<InlayHint> hints;
    hints.reserve(readings_.size());
    for (const auto& [offset, readings] : readings_)
      hints.push_back({places.point(calculation_.file, offset), labelOf(readings)});
    return hints;
  }

 private:
  void add(Span span, model::InstanceId owner, std::string text) {
    if (span.file == calculation_.file && !text.empty())
      readings_[span.end].push_back({owner == model::none ? "" : model_.instances[owner].path, std::move(text)});
  }

  void addValue(DefinitionId id) {
    const Definition& definition = model_.definitions[id];
    std::string value = definition.quantity ? valueOf(calculation_, id) : "";
    if (definition.role != model::Role::Given && !value.empty()) add(definition.span, definition.owner, "= " + value);
  }

  void addVerdict(const model::Check& check, const solve::Verdict& verdict) {
    std::string margin = verdict.passed ? output::showMargin(model_, verdict) : "needs " + check.missing;
    std::string word = !verdict.passed ? "not checked" : *verdict.passed ? "holds" : "FAILS";
    add(check.span, check.owner, margin.empty() ? word : word + ", " + margin);
  }

  bool isCopy(const model::InstanceInfo& instance) const {
    if (instance.outer == model::none) return false;
    const model::InstanceInfo& outer = model_.instances[instance.outer];
    auto isIt = [&](const Statement& line) { return &line == instance.statement; };
    return std::ranges::none_of(outer.statement->body, isIt) || isCopy(outer);
  }

  // An instance's main results go after its closing brace. A part that `like` copied has no brace, so it gets none.
  void addResults(model::InstanceId id, const std::vector<DefinitionId>& results) {
    if (id == model::none) return;
    const model::InstanceInfo& instance = model_.instances[id];
    if (isCopy(instance)) return;
    std::vector<std::string> parts;
    for (DefinitionId result : results) {
      std::string value = valueOf(calculation_, result);
      if (!value.empty() && parts.size() < mostInHint)
        parts.push_back(model_.definitions[result].path.substr(instance.path.size() + 1) + " = " + value);
    }
    add(instance.statement->span, id, fmt::format("{}", fmt::join(parts, ", ")));
  }

  const solve::Calculation& calculation_;
  const model::Model& model_;
  std::map<std::uint32_t, std::vector<Reading>> readings_;
};

}  // namespace

std::vector<Meaning> meaningsOf(const solve::Calculation& calculation) { return MeaningFinder(calculation).find(); }

std::vector<InlayHint> hintsOf(const solve::Calculation& calculation, Places& places) {
  return calculation.solution ? HintFinder(calculation).find(places) : std::vector<InlayHint>();
}

}  // namespace camc::lsp
