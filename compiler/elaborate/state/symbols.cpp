#include "compiler/elaborate/state/symbols.h"

#include <algorithm>

namespace camc::state {

std::string Value::absentPath() const { return instance != nullptr ? instance->path + "." + text : text; }

Module& Symbols::addModule(Module module) {
  Module& added = modules_.emplace_back(std::move(module));
  added.scope = scopes_.file(added);
  return added;
}

Module& Symbols::addFile(const syntax::File& file, std::string path) {
  return *files_.emplace_back(&addModule({&file, file.id, std::move(path)}));
}

Module& Symbols::libraryFile(FileId id) {
  Module*& module = libraryFiles_[id];
  if (module == nullptr) module = &addModule({.id = id});
  return *module;
}

Declaration& Symbols::add(Declaration declaration) {
  Declaration& added = declarations_.emplace_back(std::move(declaration));
  if (!added.module->isLibrary()) userDeclarations_.push_back(&added);
  return added;
}

Instance* Symbols::instanceAt(const std::string& path) {
  auto found = std::ranges::find(instances_, path, &Instance::path);
  return found == instances_.end() ? nullptr : &*found;
}

}  // namespace camc::state
