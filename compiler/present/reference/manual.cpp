// The long pages, which the library's reference in docs/ is made of.
#include <fmt/format.h>

#include <cctype>

#include "compiler/present/reference/pages.h"

namespace camc::reference {
namespace {

constexpr const char* howToRead =
    "An input with no default may be left out; the results and checks that need it are then left out too. "
    "Any input may be `?`, and any result may be set. A lone capital, such as `D`, is any dimension, and `ΔD` is that "
    "of a difference of two such values. A default "
    "of `automatic` means that the argument is optional. A value that breaks what must hold is an error.";

std::string titleOf(std::string subject) {
  subject.front() = static_cast<char>(std::toupper(static_cast<unsigned char>(subject.front())));
  return subject;
}

std::string fileOf(const Section& section) { return code(section.name + ".cam"); }

// `page` is the address of the page that describes the item, or empty for the page that holds the table.
void addLink(Table& table, const Item& item, const std::string& page) {
  table.rows.push_back({code(item.name), item.summary()});
  table.links.push_back(page + "#" + item.name);
}

// A table of the kinds, then every item in full. An empty `subject` stands for all of them.
Page itemsInFull(const Catalogue& catalogue, const std::string& subject) {
  Table kinds{{"Kind", "What it is"}};
  Page page;
  for (const Section& section : catalogue.sections) {
    if (!subject.empty() && section.subject != subject) continue;
    page.emplace_back(Heading{2, fileOf(section)});
    if (section.isOfMeasures()) {
      append(page, sectionPage(catalogue, section));
      continue;
    }
    addParagraphs(page, section.paragraphs);
    for (const Item& item : section.items) {
      if (item.sort == Sort::Kind) addLink(kinds, item, "");
      page.emplace_back(Heading{3, code(item.name)});
      append(page, itemPage(catalogue, item));
    }
  }
  if (!kinds.rows.empty()) page.emplace(page.begin(), std::move(kinds));
  return page;
}

// Each row is an anchor, so that a link to library.md#NAME finds the name whichever subject it is in.
Table linksTo(const Section& section, const std::string& page) {
  Table table{.heading = {"Name", "What it is"}, .anchored = true};
  if (section.isOfMeasures()) {
    table.rows.push_back({section.name, firstSentence(section.paragraphs)});
    table.links.push_back(fmt::format("{}#{}cam", page, section.name));  // the anchor of the heading `NAME.cam`
    return table;
  }
  for (const Item& item : section.items) addLink(table, item, page);
  return table;
}

}  // namespace

Page manualPage(const Catalogue& catalogue) {
  Page page{Heading{1, "The standard library"},
            Paragraph{"All of it is in scope in every design. `camc doc NAME` prints one entry, and "
                      "`camc doc --format markdown` writes this page from the `##` comments in `stdlib/`."},
            Paragraph{howToRead}};
  append(page, itemsInFull(catalogue, ""));
  return page;
}

Page subjectPage(const Catalogue& catalogue, const std::string& subject) {
  Page page{Heading{1, "The standard library: " + subject},
            Paragraph{fmt::format("All of it is in scope in every design. `camc doc stdlib/{0} --format markdown` "
                                  "writes this page from the `##` comments in `stdlib/{0}/`.",
                                  subject)},
            Paragraph{howToRead}};
  append(page, itemsInFull(catalogue, subject));
  return page;
}

Page contentsPage(const Catalogue& catalogue) {
  Table subjects{{"Subject", "Files"}};
  Page lists;
  for (const std::string& subject : catalogue.subjects()) {
    const std::string address = fmt::format("library/{}.md", subject);
    std::vector<std::string> files;
    lists.emplace_back(Heading{2, titleOf(subject)});
    for (const Section& section : catalogue.sections) {
      if (section.subject != subject) continue;
      files.push_back(fileOf(section));
      append(lists, {Heading{3, fileOf(section)}, linksTo(section, address)});
    }
    subjects.rows.push_back({titleOf(subject), fmt::format("{}", fmt::join(files, ", "))});
    subjects.links.push_back(address);
  }
  Page page{Heading{1, "The standard library"},
            Paragraph{"All of it is in scope in every design. Each subject is a folder of `stdlib/`, and has a page of "
                      "reference. `camc doc NAME` prints one entry, `camc doc stdlib/cams` one subject, and "
                      "`camc doc stdlib --format markdown` this page."},
            std::move(subjects)};
  append(page, lists);
  return page;
}

}  // namespace camc::reference
