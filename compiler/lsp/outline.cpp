#include "compiler/lsp/outline.h"

#include <algorithm>
#include <filesystem>

#include "compiler/source/syntax/parse.h"
#include "compiler/source/syntax/tokenize.h"

namespace camc::lsp {
namespace {

using syntax::ExprKind;
using syntax::StatementKind;

// Instances may be `like` each other in a circle.
constexpr int deepestChain = 12;

std::optional<library::Namespace> namespaceOf(const Statement& statement) {
  if (statement.path.size() != 1) return std::nullopt;
  switch (statement.kind) {
    case StatementKind::Function:
    case StatementKind::Native: return library::Namespace::Functions;
    case StatementKind::Kind:
    case StatementKind::Dimension: return library::Namespace::Types;
    case StatementKind::Unit: return library::Namespace::Units;
    case StatementKind::Rate:
    case StatementKind::Sweep:
    case StatementKind::Vary: return std::nullopt;
    default: return library::Namespace::Values;
  }
}

void addValues(Names& names, const std::vector<Statement>& statements, FileId design) {
  for (const Statement& statement : statements) {
    if (namespaceOf(statement) == library::Namespace::Values &&
        (statement.span.file == design || !library::isPrivate(statement.name().text)))
      names[statement.name().text] = &statement;
  }
}

void descend(const std::vector<Statement>& statements, std::uint32_t offset, Nesting& nesting) {
  for (const Statement& statement : statements) {
    if (offset < statement.span.begin || offset >= statement.span.end) continue;
    nesting.push_back(&statement);
    descend(statement.parameters, offset, nesting);
    return descend(statement.body, offset, nesting);
  }
}

std::vector<std::string> pathIn(const syntax::Expr& expr) {
  if (expr.kind == ExprKind::Name) return {expr.name.text};
  std::vector<std::string> path =
      expr.kind == ExprKind::Field ? pathIn(expr.operands.front()) : std::vector<std::string>();
  if (!path.empty()) path.push_back(expr.name.text);
  return path;
}

const Statement* lookUp(const Names& names, const std::string& name) {
  auto found = names.find(name);
  return found == names.end() ? nullptr : found->second;
}

}  // namespace

Outline::Outline(const std::string& path, std::string_view text, const Buffers& buffers) : places_(sources_, buffers) {
  load(path, text, buffers);
  const std::string& decoded = sources_.file(design().id).text;
  tokens_ = syntax::tokenize(decoded, {design().id, 0, static_cast<std::uint32_t>(decoded.size())}, ignored_);
}

void Outline::load(const std::string& path, std::string_view bytes, const Buffers& buffers) {
  const FileId id = syntax::addSource(sources_, path, bytes, SourceOrigin::User, ignored_);
  loaded_[identityOf(path)] = id;
  for (const Statement& statement : files_.emplace_back(syntax::parse(sources_, id, ignored_)).statements) {
    if (statement.kind != StatementKind::Use) continue;
    std::string written = statement.label->text;
    std::ranges::replace(written, '\\', '/');
    const std::string used = (std::filesystem::path(path).parent_path() / written).string();
    const std::string identity = identityOf(used);
    std::string why;
    if (auto contents = loaded_.contains(identity) ? std::nullopt : buffers.read(used, why))
      load(used, contents->view, buffers);
    if (loaded_.contains(identity)) used_[&statement] = loaded_[identity];
  }
}

Nesting Outline::nestingOf(Span span) const {
  Nesting nesting;
  auto file = std::ranges::find(files_, span.file, &syntax::File::id);
  if (file != files_.end()) descend(file->statements, span.begin, nesting);
  return nesting;
}

Nesting Outline::nestingAt(std::uint32_t offset) const { return nestingOf({design().id, offset}); }

Span Outline::spanOf(const Site& site) const {
  for (FileId id : library_.files()) {
    if (site.inLibrary && sources_.file(id).name == site.file) return {id, site.begin, site.end};
  }
  auto found = site.file.empty() ? loaded_.end() : loaded_.find(identityOf(site.file));
  return found == loaded_.end() ? Span() : Span{found->second, site.begin, site.end};
}

const Statement* Outline::declaredAt(Span name) {
  Nesting nesting = nestingOf(name);
  for (const library::Library::Entry& entry : library_.entries()) {
    if (entry.span.file != name.file || name.begin < entry.span.begin || name.begin >= entry.span.end) continue;
    if (const Statement* outermost = library_.find(entry.space, entry.name, ignored_, name.file)) {
      nesting = {outermost};
      descend(outermost->body, name.begin, nesting);
    }
  }
  bool declares = !nesting.empty() && !nesting.back()->path.empty() && nesting.back()->name().span == name;
  return declares ? nesting.back() : nullptr;
}

FileId Outline::fileOf(const Statement& use) const { return used_.contains(&use) ? used_.at(&use) : noFile; }

Names Outline::all(library::Namespace space) {
  std::vector<FileId> visible{design().id};
  for (const Statement& statement : design().statements) {
    if (statement.kind == StatementKind::Use) visible.push_back(fileOf(statement));
  }
  Names names;
  for (const syntax::File& file : files_) {
    if (std::ranges::count(visible, file.id) == 0) continue;
    for (const Statement& statement : file.statements) {
      if (namespaceOf(statement) == space && (&file == &design() || !library::isPrivate(statement.name().text)))
        names.try_emplace(statement.name().text, &statement);
    }
  }
  for (const library::Library::Entry& entry : library_.entries()) {
    if (entry.space != space || library::isPrivate(entry.name)) continue;
    if (const Statement* statement = library_.find(space, entry.name, ignored_))
      names.try_emplace(entry.name, statement);
  }
  return names;
}

const Statement* Outline::find(library::Namespace space, const std::string& name) {
  for (const syntax::File& file : files_) {
    for (const Statement& statement : file.statements) {
      if (namespaceOf(statement) == space && statement.name().text == name) return &statement;
    }
  }
  return library_.find(space, name, ignored_);
}

// What an instance is `like`, or what a definition is another name for.
const Statement* Outline::follow(const Statement& statement, int depth) {
  if (!statement.value || depth > deepestChain) return nullptr;
  Nesting around = nestingOf(statement.span);
  if (!around.empty()) around.pop_back();
  const std::vector<std::string> path = pathIn(*statement.value);
  const Statement* found = resolve(path, around, depth + 1);
  // A statement never sees the name that it defines.
  return found == &statement ? resolve(path, {}, depth + 1) : found;
}

Names Outline::writtenIn(const Statement& instance, int depth) {
  const Statement* source = follow(instance, depth);
  Names names = source != nullptr && source != &instance ? writtenIn(*source, depth + 1) : Names();
  addValues(names, instance.body, design().id);
  return names;
}

Names Outline::membersOf(const Statement& owner, int depth) {
  const bool isInstance = owner.kind == StatementKind::Instance;
  const Statement* kind = owner.kind == StatementKind::Kind ? &owner
                          : isInstance                      ? find(library::Namespace::Types, owner.head.text)
                          : owner.type ? find(library::Namespace::Types, owner.type->product.name.text)
                                       : nullptr;
  if (kind == nullptr && !isInstance) {
    const Statement* other = follow(owner, depth);
    return other != nullptr ? membersOf(*other, depth + 1) : Names();
  }
  Names names;
  if (kind != nullptr) addValues(names, kind->body, design().id);
  for (const auto& [name, written] : isInstance ? writtenIn(owner, depth) : Names()) {
    if (written->kind == StatementKind::Instance) names[name] = written;
  }
  return names;
}

Names Outline::locals(const Nesting& nesting, int depth) {
  Names names;
  for (const Statement* block : nesting) {
    addValues(names, block->parameters, block->span.file);
    if (block->kind != StatementKind::Instance) {
      addValues(names, block->body, block->span.file);
      continue;
    }
    // The kind's declaration of a field says more than the line that sets it.
    const Names members = membersOf(*block, depth + 1);
    for (const auto& [name, written] : writtenIn(*block, depth + 1)) {
      if (members.contains(name)) names[name] = members.at(name);
    }
  }
  return names;
}

const Statement* Outline::resolve(const std::vector<std::string>& path, const Nesting& nesting, int depth) {
  if (path.empty()) return nullptr;
  Nesting owners;
  std::ranges::copy_if(nesting, std::back_inserter(owners), [](const Statement* block) {
    return block->kind == StatementKind::Instance || block->kind == StatementKind::Kind;
  });
  const Statement* found = lookUp(locals(nesting, depth), path.front());
  if (found == nullptr) found = find(library::Namespace::Values, path.front());
  if (found == nullptr && path.front() == "self" && !owners.empty()) found = owners.back();
  if (found == nullptr && path.front() == "outer" && owners.size() > 1) found = owners[owners.size() - 2];
  for (std::size_t i = 1; found != nullptr && i < path.size(); ++i)
    found = lookUp(membersOf(*found, depth + 1), path[i]);
  return found;
}

std::vector<std::string> pathEndingAt(const syntax::Tokens& tokens, std::size_t last) {
  using enum syntax::TokenKind;
  std::vector<std::string> path;
  for (std::size_t at = last; tokens.is(at, Word, Target, Head); at -= 2) {
    path.insert(path.begin(), syntax::normalName(tokens.text(at)));
    if (!tokens.is(at - 1, Dot)) return path;
  }
  return {};
}

}  // namespace camc::lsp
