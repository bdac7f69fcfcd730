#include <fmt/format.h>

#include <algorithm>

#include "compiler/model/model.h"
#include "compiler/present/reference/pages.h"
#include "compiler/source/syntax/parse.h"

namespace camc::reference {
namespace {

// Calls `visit` with each item and each field of a kind, and its full name.
template <typename Visit>
void forEachEntry(const Catalogue& catalogue, Visit visit) {
  for (const Subject& subject : catalogue.subjects) {
    for (const Item& item : subject.items) {
      visit(item.name, item);
      for (const std::vector<Item>* fields : {&item.inputs, &item.results}) {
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
    bool holds = full == item.name && name.size() >= shortestFragment && full.find(name) != std::string::npos;
    if (holds || item.name == name) related.push_back(full);
  });
  for (const Subject& subject : catalogue.subjects) all.push_back(subject.name);
  Diagnostic unknown = error("unknown-name", {}, fmt::format("the library has no `{}`", name));
  std::string nearest = nearestName(name, all);
  if (!nearest.empty() && std::ranges::count(related, nearest) == 0) related.insert(related.begin(), nearest);
  if (!related.empty()) return unknown.hint(fmt::format("did you mean {}?", model::listNames(related, "or")));
  return unknown.hint(isKind ? fmt::format("`camc doc {}` lists its inputs and results", kind)
                             : "`camc doc` lists what there is");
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
  for (const Subject& subject : catalogue.subjects) {
    if (subject.name == wanted) return subjectPage(catalogue, subject);
  }
  return unknownEntry(catalogue, wanted);
}

}  // namespace camc::reference
