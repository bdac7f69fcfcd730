#include <fmt/format.h>

#include <algorithm>

#include "compiler/model/model.h"
#include "compiler/present/reference/pages.h"
#include "compiler/source/syntax/parse.h"

namespace camc::reference {
namespace {

// A subject is asked for by its folder, since `springs` and the like already name a file.
std::string folderOf(const std::string& subject) { return "stdlib/" + subject; }

// Calls `visit` with each item and each member of a kind, and its full name, such as `cam.angle`.
template <typename Visit>
void forEachEntry(const Catalogue& catalogue, Visit visit) {
  for (const Section& section : catalogue.sections) {
    for (const Item& item : section.items) {
      visit(item.name, item);
      for (const std::vector<Item>* fields : {&item.inputs, &item.results, &item.functions}) {
        for (const Item& field : *fields) visit(item.name + "." + field.name, field);
      }
    }
  }
}

Diagnostic unknownEntry(const Catalogue& catalogue, const std::string& name) {
  constexpr std::size_t shortestFragment = 3;
  const std::string kind = name.substr(0, name.find('.'));
  std::vector<std::string> all;
  std::vector<std::string> related;
  bool isKind = false;
  forEachEntry(catalogue, [&](const std::string& full, const Item& item) {
    all.push_back(full);
    isKind = isKind || (item.sort == Sort::Kind && item.name == kind);
    bool contains = full == item.name && name.size() >= shortestFragment && full.find(name) != std::string::npos;
    if (contains || item.name == name) related.push_back(full);
  });
  const bool ofLibrary = catalogue.design.empty();
  if (ofLibrary) {
    for (const Section& section : catalogue.sections) all.push_back(section.name);
    for (const std::string& subject : catalogue.subjects()) all.push_back(folderOf(subject));
  }
  const std::string command = ofLibrary ? "camc doc" : "camc doc " + catalogue.design;
  Diagnostic unknown = error("unknown-name", {},
                             fmt::format("{} has no `{}`", ofLibrary ? "the library" : code(catalogue.design), name));
  for (const Section& section : catalogue.library) {
    if (!isKind && std::ranges::count(section.items, kind, &Item::name) > 0)
      return unknown.hint(fmt::format("the library has `{}`: run `camc doc {}`", kind, name));
  }
  std::string nearest = nearestName(name, all);
  if (!nearest.empty() && std::ranges::count(related, nearest) == 0) related.insert(related.begin(), nearest);
  if (!related.empty()) return unknown.hint(fmt::format("did you mean {}?", model::listNames(related, "or")));
  return unknown.hint(isKind ? fmt::format("`{} {}` lists its inputs and results", command, kind)
                             : fmt::format("`{}` lists what there is", command));
}

}  // namespace

std::variant<Page, Diagnostic> lookUp(const Catalogue& catalogue, const std::string& name) {
  const std::string wanted = syntax::normalName(name);
  Page page;
  forEachEntry(catalogue, [&](const std::string& full, const Item& item) {
    if (full != wanted) return;
    // A kind comes last, since it ends with the block to paste.
    Page more = itemPage(catalogue, item);
    page.insert(item.sort == Sort::Kind ? page.end() : page.begin(), more.begin(), more.end());
  });
  if (!page.empty()) return page;
  if (!catalogue.design.empty()) return unknownEntry(catalogue, wanted);
  for (const Section& section : catalogue.sections) {
    if (section.name == wanted) return sectionPage(catalogue, section);
  }
  for (const std::string& subject : catalogue.subjects()) {
    if (folderOf(subject) == wanted) return subjectPage(catalogue, subject);
  }
  if (wanted == "stdlib") return contentsPage(catalogue);
  return unknownEntry(catalogue, wanted);
}

}  // namespace camc::reference
