#include "compiler/source/library/library.h"

#include "compiler/source/library/embedded.h"
#include "compiler/source/library/stored_tree.h"

namespace camc::library {

Library::Library(Sources& sources) {
  for (const EmbeddedFile& file : embeddedFiles())
    files_.push_back(sources.add(std::string(file.name), std::string(file.text), SourceOrigin::Library));
  entries_.reserve(embeddedDeclarations().size());
  byName_.reserve(embeddedDeclarations().size());
  for (const EmbeddedDeclaration& declared : embeddedDeclarations()) {
    byName_.emplace(declared.name, entries_.size());
    entries_.push_back({declared.space,
                        std::string(declared.name),
                        declared.opening,
                        declared.typed,
                        {files_[declared.span.file], declared.span.begin, declared.span.end}});
  }
}

const syntax::Statement* Library::find(Namespace space, const std::string& name, FileId from) {
  for (auto [found, end] = byName_.equal_range(name); found != end; ++found) {
    const Entry& entry = entries_[found->second];
    if (entry.space != space || (isPrivate(name) && entry.span.file != from)) continue;
    auto [slot, added] = loaded_.try_emplace(found->second);
    if (added) slot->second = loadTree(embeddedDeclarations()[found->second].tree, entry.span.file);
    return &slot->second;
  }
  return nullptr;
}

}  // namespace camc::library
