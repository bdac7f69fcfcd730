#include "compiler/present/explain/privacy.h"

#include <algorithm>
#include <map>
#include <set>

#include "compiler/present/explain/working.h"

namespace camc::explain {

using model::InstanceId;
using syntax::Statement;
using syntax::StatementKind;

Privacy::Privacy(const model::Model& model, const Sources& sources) : model_(model), sources_(sources) {
  std::map<std::string_view, InstanceId> byPath;
  std::set<const Statement*> kinds;
  publicOwners_.reserve(model.instances.size());
  for (InstanceId id = 0; id < model.instances.size(); ++id) {
    const model::InstanceInfo& instance = model.instances[id];
    byPath.emplace(instance.path, id);
    if (instance.kind != nullptr && sources.inLibrary(instance.kind->span) && kinds.insert(instance.kind).second)
      examples_.push_back(id);
    // An instance comes after the one that holds it.
    const std::size_t dot = instance.path.rfind('.');
    const auto found = dot == std::string::npos ? byPath.end() : byPath.find(instance.path.substr(0, dot));
    const InstanceId holder = found == byPath.end() ? model::none : found->second;
    const bool isPrivate = instance.statement != nullptr && sources.inLibrary(instance.statement->span) &&
                           library::isPrivate(instance.path.substr(dot + 1));
    publicOwners_.push_back(isPrivate || publicOwner(holder) != holder ? publicOwner(holder) : id);
  }
}

bool Privacy::hides(const syntax::Expr& use) const {
  return library::isPrivate(use.name.text) && sources_.inLibrary(use.span);
}

bool Privacy::hides(model::DefinitionId id) const {
  const model::Definition& definition = model_.definitions[id];
  if (publicOwner(definition.owner) != definition.owner) return true;
  const std::string& path = definition.path;
  return sources_.inLibrary(definition.declaration) && (library::isPrivate(path.substr(path.rfind('.') + 1)) ||
                                                        library::isPrivate(sources_.text(definition.declaration)));
}

InstanceId Privacy::publicOwner(InstanceId id) const { return id == model::none ? id : publicOwners_[id]; }

std::string Privacy::publicPath(std::string path) const {
  // Inner instances come later, so going backwards finds the longest prefix.
  for (auto id = static_cast<InstanceId>(publicOwners_.size()); id-- > 0;) {
    if (publicOwners_[id] == id || !path.starts_with(model_.instances[id].path + ".")) continue;
    path.erase(0, model_.instances[id].path.size() + 1);
    return publicOwners_[id] == model::none ? path : model_.instances[publicOwners_[id]].path + "." + path;
  }
  return path;
}

Privacy::Member Privacy::memberAt(const syntax::Expr& use) const {
  std::vector<Member> members;
  for (InstanceId id : examples_) {
    const Statement& kind = *model_.instances[id].kind;
    if (use.kind == ExprKind::Name ? !contains(kind.span, use.span) : kind.span.file != use.span.file) continue;
    for (const Statement& line : kind.body) {
      if (line.kind != StatementKind::Function && !line.path.empty() && line.name().text == use.name.text)
        members.push_back({&line, id});
    }
  }
  return members.size() == 1 ? members.front() : Member();
}

bool Privacy::goesByItsKind(const Member& instance) const {
  const std::string& kind = instance.statement->head.text;
  auto isOfKind = [&](const Statement& line) { return line.kind == StatementKind::Instance && line.head.text == kind; };
  return isOfKind(*instance.statement) && !library::isPrivate(kind) &&
         std::ranges::count_if(model_.instances[instance.example].kind->body, isOfKind) == 1;
}

}  // namespace camc::explain
