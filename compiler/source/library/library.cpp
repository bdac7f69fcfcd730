#include "compiler/source/library/library.h"

#include <algorithm>

#include "compiler/source/library/embedded.h"
#include "compiler/source/syntax/parse.h"

namespace camc::library {
namespace {

std::string_view takeWord(std::string_view& text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(' ')));
  std::string_view word = text.substr(0, text.find_first_of(" =:({"));
  text.remove_prefix(word.size());
  return word;
}

Library::Entry describe(std::string_view line) {
  std::string_view opening = takeWord(line);
  if (opening == "native") takeWord(line);
  std::string_view name = takeWord(line);
  Library::Entry entry{.opening = std::string(opening), .typed = line.starts_with(':')};
  entry.name = name.empty() ? opening : name;
  if (!std::ranges::all_of(entry.name, [](unsigned char byte) { return byte < 0x80; })) {
    entry.name = syntax::normalName(entry.name);
  }
  if (opening == "fn" || opening == "native") entry.space = Namespace::Functions;
  if (opening == "kind" || opening == "dimension") entry.space = Namespace::Types;
  if (opening == "unit") entry.space = Namespace::Units;
  return entry;
}

// Each namespace has its own names, and each file its own private ones.
std::string keyOf(Namespace space, const std::string& name, FileId file) {
  std::string key = static_cast<char>(space) + name;
  return isPrivate(name) ? key + ' ' + std::to_string(file) : key;
}

}  // namespace

Library::Library(Sources& sources) : sources_(sources) {
  for (const EmbeddedFile& file : embeddedFiles()) {
    files_.push_back(sources.add(std::string(file.name), std::string(file.text), SourceOrigin::Library));
    index(files_.back());
  }
}

// A declaration runs from its `##` lines to the last of the indented lines and closing brackets that follow it.
void Library::index(FileId file) {
  std::string_view text = sources_.file(file).text;
  std::uint32_t docStart = 0;
  for (std::uint32_t begin = 0, end = 0; begin < text.size(); begin = end + 1) {
    end = static_cast<std::uint32_t>(std::min(text.size(), text.find('\n', begin)));
    std::string_view line = text.substr(begin, end - begin);
    if (line.starts_with("##")) continue;
    if (line.find_first_of(" })]") == 0) {
      entries_.back().span.end = end;
    } else if (!line.empty() && !line.starts_with('#')) {
      Entry& entry = entries_.emplace_back(describe(line));
      entry.span = {file, docStart, end};
      byName_.try_emplace(keyOf(entry.space, entry.name, file), entries_.size() - 1);
    }
    docStart = end + 1;
  }
}

const syntax::Statement* Library::find(Namespace space, const std::string& name, Diagnostics& diagnostics,
                                       FileId from) {
  auto found = byName_.find(keyOf(space, name, from));
  if (found == byName_.end()) return nullptr;
  auto [slot, added] = parsed_.try_emplace(found->second);
  syntax::File& file = slot->second;
  if (added) {
    file = syntax::parse(sources_, entries_[found->second].span, diagnostics);
    // The parser takes the `##` lines at the start of a text for those of a whole file.
    if (!file.statements.empty() && file.statements.front().doc.empty()) file.statements.front().doc = file.doc;
  }
  return file.statements.empty() ? nullptr : &file.statements.front();
}

}  // namespace camc::library
