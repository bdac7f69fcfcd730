#include "compiler/present/reference/pages.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/model/model.h"
#include "compiler/present/output/table.h"

namespace camc::reference {
namespace {

std::string code(const std::string& text) { return text.empty() ? text : "`" + text + "`"; }

bool isMeasure(const Item& item) { return item.sort == Sort::Unit || item.sort == Sort::Dimension; }

void append(Page& page, const Page& more) { page.insert(page.end(), more.begin(), more.end()); }

void addParagraphs(Page& page, const std::vector<std::string>& paragraphs) {
  for (const std::string& paragraph : paragraphs) page.emplace_back(Paragraph{paragraph});
}

std::string demandsOf(const Item& item) {
  return item.limits.empty() ? "" : fmt::format("Must hold: {}.", fmt::join(item.limits, "; "));
}

void addFields(Page& page, const char* title, const std::vector<Item>& fields) {
  Table table{{"Name", "Meaning"}};
  for (const Item& field : fields) {
    std::vector<std::string> sentences = field.paragraphs;
    if (!field.limits.empty()) sentences.push_back(demandsOf(field));
    std::string head = field.sort == Sort::Input ? field.declaration
                       : !field.type.empty()     ? field.name + ": " + field.type
                       : !field.unit.empty()     ? field.name + " -> " + field.unit
                                                 : field.name;
    table.rows.push_back({code(head), fmt::format("{}", fmt::join(sentences, " "))});
  }
  if (!fields.empty()) append(page, {Heading{4, title}, table});
}

const Item* findKind(const Catalogue& catalogue, const std::string& name) {
  for (const Subject& subject : catalogue.subjects) {
    for (const Item& item : subject.items) {
      if (item.sort == Sort::Kind && item.name == name) return &item;
    }
  }
  return nullptr;
}

const Measure* measureOf(const Catalogue& catalogue, Sort sort, const std::string& name) {
  for (const Measure& measure : catalogue.measures) {
    auto count = sort == Sort::Unit ? std::ranges::count(measure.units, name, &std::pair<std::string, double>::first)
                                    : std::ranges::count(measure.dimensions, name);
    if (count > 0) return &measure;
  }
  return nullptr;
}

// An input stands as `?` or as an undefined name, never as a sample value that could be forgotten and believed.
output::TextRow lineToPaste(const Catalogue& catalogue, const Item& input) {
  const Measure* measure = measureOf(catalogue, Sort::Dimension, input.type);
  std::string unit = !input.unit.empty() ? input.unit : measure != nullptr ? measure->shownIn : "";
  std::string note = "# " + input.type + (unit.empty() ? "" : ", such as " + unit);
  if (findKind(catalogue, input.type) != nullptr) note = "# an instance of " + input.type;
  if (!input.fallback.empty() && input.fallback != "automatic")
    return {fmt::format("# {} = {}", input.name, input.fallback), note};
  std::string value = findKind(catalogue, input.type) != nullptr ? "my_" + input.type
                      : !input.options.empty()                   ? '"' + input.options.front() + '"'
                                                                 : "?";
  return {fmt::format("{}{} = {}", input.fallback.empty() ? "" : "# ", input.name, value), note};
}

void addBlockToPaste(Page& page, const Catalogue& catalogue, const Item& kind) {
  std::vector<output::TextRow> lines;
  lines.reserve(kind.inputs.size());
  for (const Item& input : kind.inputs) {
    if (input.name != "outline_at")
      lines.push_back(lineToPaste(catalogue, input));  // that one is for `camc export` to set
  }
  page.emplace_back(
      Code{fmt::format("# Give each ? a value, or keep it to have it solved for. Drop the lines that you do not need.\n"
                       "{0}{1} my_{1} {{\n{2}}}",
                       kind.isPart ? "# This goes inside the block of the instance that it is a part of.\n" : "",
                       kind.name, output::alignColumns(lines))});
}

std::string listUnits(const Measure& measure) {
  std::vector<std::string> names;
  names.reserve(measure.units.size());
  for (const auto& unit : measure.units) names.push_back(unit.first);
  return code(fmt::format("{}", fmt::join(names, " ")));
}

void addMeasure(Page& page, const Measure& measure, const Item& item) {
  constexpr int digits = 10;
  std::string dimensions = model::listNames(measure.dimensions);
  for (const auto& [name, size] : measure.units) {
    if (item.sort != Sort::Unit || name != item.name) continue;
    std::string equal = name == measure.shownIn ? ""
                                                : fmt::format(" 1 {} is {}{}{}.", name, model::showNumber(size, digits),
                                                              measure.shownIn.empty() ? "" : " ", measure.shownIn);
    page.emplace_back(
        Paragraph{fmt::format("A unit of {}.{}", dimensions.empty() ? measure.shownIn : dimensions, equal)});
  }
  if (item.sort == Sort::Dimension)
    page.emplace_back(Paragraph{fmt::format("Results are shown in `{}`.", measure.shownIn)});
  if (!measure.units.empty()) page.emplace_back(Paragraph{"Units of this dimension: " + listUnits(measure)});
}

Table measuresTable(const Catalogue& catalogue) {
  Table table{{"Dimension", "Shown in", "Units"}};
  for (const Measure& measure : catalogue.measures) {
    table.rows.push_back(
        {code(fmt::format("{}", fmt::join(measure.dimensions, "`, `"))), code(measure.shownIn), listUnits(measure)});
  }
  return table;
}

Table summaries(const std::vector<Item>& items) {
  Table table{{"Name", "What it is"}};
  for (const Item& item : items) {
    if (!isMeasure(item) || !item.paragraphs.empty()) table.rows.push_back({code(item.name), item.summary()});
  }
  return table;
}

Table notesOnUnits(const Subject& subject) {
  Table table{{"Unit", "Note"}};
  for (const Item& item : subject.items) {
    if (isMeasure(item) && !item.paragraphs.empty()) table.rows.push_back({code(item.name), item.paragraphs.front()});
  }
  return table;
}

bool isOfMeasures(const Subject& subject) { return std::ranges::all_of(subject.items, isMeasure); }

}  // namespace

Page briefPage(const Item& item) {
  Page page{Code{item.declaration}};
  addParagraphs(page, item.paragraphs);
  if (!item.limits.empty()) page.emplace_back(Paragraph{demandsOf(item)});
  return page;
}

Page itemPage(const Catalogue& catalogue, const Item& item) {
  Page page = briefPage(item);
  if (const Measure* measure = isMeasure(item) ? measureOf(catalogue, item.sort, item.name) : nullptr)
    addMeasure(page, *measure, item);
  if (item.sort != Sort::Kind) return page;
  addFields(page, "Inputs", item.inputs);
  addFields(page, "Results", item.results);
  Table checks{{"Check"}};
  for (const std::string& check : item.checks) checks.rows.push_back({check});
  if (!checks.rows.empty()) append(page, {Heading{4, "Checks"}, checks});
  addBlockToPaste(page, catalogue, item);
  return page;
}

Page subjectPage(const Catalogue& catalogue, const Subject& subject) {
  Page page;
  addParagraphs(page, subject.paragraphs);
  if (isOfMeasures(subject)) append(page, {measuresTable(catalogue), notesOnUnits(subject)});
  if (!isOfMeasures(subject)) page.emplace_back(summaries(subject.items));
  return page;
}

Page indexPage(const Catalogue& catalogue) {
  constexpr std::size_t mostWithSummaries = 20;
  Page page;
  for (const Subject& subject : catalogue.subjects) {
    page.emplace_back(Heading{2, subject.name});
    if (subject.items.size() <= mostWithSummaries) {
      page.emplace_back(summaries(subject.items));
      continue;
    }
    std::vector<std::string> names;
    names.reserve(subject.items.size());
    for (const Item& item : subject.items) names.push_back(item.name);
    page.emplace_back(Table{{"Names"}, {{fmt::format("{}", fmt::join(names, " "))}}});
  }
  page.emplace_back(
      Paragraph{"`camc doc NAME` tells about any of these, or about a field: `camc doc material.modulus`."});
  return page;
}

Page manualPage(const Catalogue& catalogue) {
  Page page{
      Heading{1, "The standard library"},
      Paragraph{
          "All of it is in scope in every design. `camc doc NAME` prints one entry, and `camc doc --format markdown` "
          "writes this page from the `##` comments in `stdlib/`."},
      Paragraph{
          "An input with no default may be left out; the results and checks that need it are then left out too. "
          "Any input may be `?`, and any result may be set. A lone capital, such as `D`, is any dimension. A default "
          "of `automatic` means that the argument is optional. A value that breaks what must hold is an error."}};
  Table contents{{"Kind", "What it is"}, {}, true};
  Page body;
  for (const Subject& subject : catalogue.subjects) {
    body.emplace_back(Heading{2, fmt::format("`{}.cam`", subject.name)});
    if (isOfMeasures(subject)) {
      append(body, subjectPage(catalogue, subject));
      continue;
    }
    addParagraphs(body, subject.paragraphs);
    for (const Item& item : subject.items) {
      if (item.sort == Sort::Kind) contents.rows.push_back({code(item.name), item.summary()});
      body.emplace_back(Heading{3, code(item.name)});
      append(body, itemPage(catalogue, item));
    }
  }
  page.emplace_back(contents);
  append(page, body);
  return page;
}

}  // namespace camc::reference
