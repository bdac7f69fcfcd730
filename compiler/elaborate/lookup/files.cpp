#include "compiler/elaborate/lookup/files.h"

#include <algorithm>
#include <filesystem>

#include "compiler/elaborate/lookup/declarations.h"
#include "compiler/elaborate/state/limits.h"
#include "compiler/source/syntax/parse.h"

namespace camc::lookup {

using namespace state;

namespace {

std::string identityOf(const std::string& path) {
  std::error_code failure;
  std::filesystem::path real = std::filesystem::weakly_canonical(path, failure);
  return failure ? path : real.string();
}

class Loader {
 public:
  explicit Loader(Context& context) : context_(context) {}

  Module& load(FileId id, std::size_t depth) {
    auto file = std::make_shared<syntax::File>(syntax::parse(context_.sources, id, context_.reporter.unfiltered()));
    context_.model.files.push_back(file);
    Module& module = context_.symbols.addFile(*file, context_.sources.file(id).name);
    context_.model.pathsRead.push_back(module.path);
    loaded_[identityOf(module.path)] = &module;
    for (const Statement& statement : file->statements) {
      if (!statement.usesFile()) continue;
      Module* used = use(module, *statement.label, depth + 1);
      if (used != nullptr && used != &module) uses_.push_back({&module, used, statement.label->span});
    }
    return module;
  }

  void declareAll() {
    std::set<std::string> paths;
    for (Module* module : context_.symbols.files()) declareOwn(*module, paths);
    for (const Use& use : uses_) bringIn(use);
  }

 private:
  struct Use {
    Module* user;
    Module* used;
    Span span;
  };

  Module* use(const Module& user, const syntax::Name& written, std::size_t depth) {
    std::string path = pathFrom(user, written.text);
    if (auto found = loaded_.find(identityOf(path)); found != loaded_.end()) return found->second;
    if (depth > maxUseDepth) {
      throw FatalError{
          error("use-too-deep", written.span, fmt::format("files use each other more than {} deep", maxUseDepth))
              .hint("let the design `use` the inner files itself")};
    }
    std::string why;
    std::optional<tables::Bytes> bytes = context_.options.readFile(path, why);
    if (!bytes) {
      // Without the file, each name in it would be reported as unknown too.
      throw FatalError{error("missing-file", written.span, fmt::format("cannot read `{}`: {}", path, why))
                           .hint("the path is relative to the file that this line is in")};
    }
    return &load(
        syntax::addSource(context_.sources, path, bytes->view, SourceOrigin::User, context_.reporter.unfiltered()),
        depth);
  }

  void declareOwn(Module& module, std::set<std::string>& paths) {
    std::vector<std::string> names;
    for (const Statement& statement : module.file->statements) {
      if (namespaceOf(statement) == library::Namespace::Values) names.push_back(statement.name().text);
    }
    // Two files that do not see each other may both have a `steel`; their results must not share a path.
    bool clashes = std::ranges::any_of(
        names, [&](const std::string& name) { return !library::isPrivate(name) && paths.contains(name); });
    if (clashes) module.prefix = module.path + ":";
    paths.insert(names.begin(), names.end());
    for (const Statement& statement : module.file->statements) {
      std::optional<library::Namespace> space = namespaceOf(statement);
      if (!space) continue;
      if (Declaration* first = findOwn(module, *space, statement.name().text)) {
        if (statement.kind == StatementKind::Error || first->statement->kind == StatementKind::Error) continue;
        context_.fail(definedTwice(statement.name().text, statement.name().span, first->statement->name().span));
      } else {
        declare(context_, module, *space, statement);
      }
    }
  }

  void bringIn(const Use& use) {
    for (std::size_t space = 0; space < use.used->names.size(); ++space) {
      for (const auto& [name, declaration] : use.used->names[space]) {
        if (declaration->module != use.used || library::isPrivate(name)) continue;
        Declaration* present = use.user->names[space].try_emplace(name, declaration).first->second;
        if (present == declaration) continue;
        Span place = present->module == use.user ? present->statement->name().span : use.span;
        Diagnostic clash = error(
            "name-clash", place,
            fmt::format("`{}` is declared both in `{}` and in `{}`", name, present->module->path, use.used->path));
        context_.fail(clash.label(declaration->statement->name().span, "declared here too")
                          .hint("rename one of them, or start it with `_` to keep it to its file"));
      }
    }
  }

  Context& context_;
  std::map<std::string, Module*> loaded_;
  std::vector<Use> uses_;
};

}  // namespace

void loadModules(Context& context, FileId design) {
  context.model.library = std::make_shared<library::Library>(context.sources);

  Loader loader(context);
  loader.load(design, 0);
  loader.declareAll();
}

std::string pathFrom(const Module& module, std::string written) {
  std::ranges::replace(written, '\\', '/');
  std::filesystem::path path = std::filesystem::path(module.path).parent_path() / written;
  // Tidying `a/..` away would be wrong where `a` is a link.
  return written.find("..") == std::string::npos ? path.lexically_normal().string() : path.string();
}

}  // namespace camc::lookup
