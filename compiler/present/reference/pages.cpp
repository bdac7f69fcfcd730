#include "compiler/present/reference/pages.h"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "compiler/model/model.h"
#include "compiler/present/output/table.h"

namespace camc::reference {
namespace {

std::string demandsOf(const Item& item) {
  return item.limits.empty() ? "" : fmt::format("Must hold: {}.", fmt::join(item.limits, "; "));
}

// A function's declaration as it fits in a table: on one line, and without `fn`.
std::string signatureOf(const Item& function) {
  std::string line = function.declaration.substr(function.declaration.find(' ') + 1);
  for (std::size_t at = line.find('\n'); at != std::string::npos; at = line.find('\n'))
    line.replace(at, line.find_first_not_of("\n ", at) - at, line[at - 1] == ',' ? " " : "");
  return line;
}

void addFields(Page& page, const char* title, const std::vector<Item>& fields) {
  Table table{{"Name", "Meaning"}};
  for (const Item& field : fields) {
    std::vector<std::string> sentences = field.paragraphs;
    if (!field.limits.empty()) sentences.push_back(demandsOf(field));
    std::string head = field.sort == Sort::Input      ? field.declaration
                       : field.sort == Sort::Function ? signatureOf(field)
                       : !field.type.empty()          ? field.name + ": " + field.type
                       : !field.unit.empty()          ? field.name + " -> " + field.unit
                                                      : field.name;
    table.rows.push_back({code(head), fmt::format("{}", fmt::join(sentences, " "))});
  }
  if (!fields.empty()) append(page, {Heading{4, title}, table});
}

const Item* findKind(const Catalogue& catalogue, const std::string& name) {
  for (const std::vector<Section>* sections : {&catalogue.sections, &catalogue.library}) {
    for (const Section& section : *sections) {
      for (const Item& item : section.items) {
        if (item.sort == Sort::Kind && item.name == name) return &item;
      }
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

// An input without a default is written as `?` or as an undefined name. A sample value could be left in by mistake,
// and its results believed.
output::TextRow lineToPaste(const Catalogue& catalogue, const Item& input) {
  if (input.type.empty() && input.fallback.empty())
    return {fmt::format("{0} = my_{0}", input.name), "# " + input.summary()};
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
    // `camc export` sets `outline_at`; a design does not.
    if (input.name != "outline_at") lines.push_back(lineToPaste(catalogue, input));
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
    page.emplace_back(Paragraph{fmt::format(
        "Results are shown in `{}`{}.", measure.shownIn,
        measure.shownInUs == measure.shownIn ? "" : fmt::format(", or with US units in `{}`", measure.shownInUs))});
  if (!measure.units.empty()) page.emplace_back(Paragraph{"Units of this dimension: " + listUnits(measure)});
}

Table measuresTable(const Catalogue& catalogue) {
  Table table{{"Dimension", "Shown in", "With US units", "Units"}};
  for (const Measure& measure : catalogue.measures) {
    table.rows.push_back({code(fmt::format("{}", fmt::join(measure.dimensions, "`, `"))), code(measure.shownIn),
                          code(measure.shownInUs), listUnits(measure)});
  }
  return table;
}

Table summaries(const std::vector<Item>& items) {
  Table table{{"Name", "What it is"}};
  for (const Item& item : items) {
    if (!item.isMeasure() || !item.paragraphs.empty()) table.rows.push_back({code(item.name), item.summary()});
  }
  return table;
}

Table notesOnUnits(const Section& section) {
  Table table{{"Unit", "Note"}};
  for (const Item& item : section.items) {
    if (item.isMeasure() && !item.paragraphs.empty()) table.rows.push_back({code(item.name), item.paragraphs.front()});
  }
  return table;
}

}  // namespace

Page briefPage(const Item& item) {
  Page page{Code{item.declaration}};
  addParagraphs(page, item.paragraphs);
  if (!item.limits.empty()) page.emplace_back(Paragraph{demandsOf(item)});
  return page;
}

Page itemPage(const Catalogue& catalogue, const Item& item) {
  Page page = briefPage(item);
  if (const Measure* measure =
          item.isMeasure() && catalogue.design.empty() ? measureOf(catalogue, item.sort, item.name) : nullptr)
    addMeasure(page, *measure, item);
  if (item.sort != Sort::Kind) return page;
  addFields(page, "Inputs", item.inputs);
  addFields(page, "Results", item.results);
  addFields(page, "Functions", item.functions);
  Table checks{{"Check"}};
  for (const std::string& check : item.checks) checks.rows.push_back({check});
  if (!checks.rows.empty()) append(page, {Heading{4, "Checks"}, checks});
  addBlockToPaste(page, catalogue, item);
  return page;
}

Page sectionPage(const Catalogue& catalogue, const Section& section) {
  Page page;
  addParagraphs(page, section.paragraphs);
  if (section.isOfMeasures()) append(page, {measuresTable(catalogue), notesOnUnits(section)});
  if (!section.isOfMeasures()) page.emplace_back(summaries(section.items));
  return page;
}

Page designPage(const Catalogue& catalogue, bool inFull) {
  Page page;
  for (const Section& section : catalogue.sections) {
    // The values that have no comment are left to `camc solve`.
    std::vector<Item> items;
    std::ranges::copy_if(section.items, std::back_inserter(items), [](const Item& item) {
      return item.sort == Sort::Kind || item.sort == Sort::Function || !item.paragraphs.empty();
    });
    page.emplace_back(Heading{2, code(section.name)});
    addParagraphs(page, section.paragraphs);
    if (items.empty()) page.emplace_back(Paragraph{"It declares no kind and no function."});
    if (!items.empty()) page.emplace_back(summaries(items));
    for (const Item& item : std::span(items).first(inFull ? items.size() : 0)) {
      page.emplace_back(Heading{3, code(item.name)});
      append(page, itemPage(catalogue, item));
    }
  }
  if (!inFull)
    page.emplace_back(Paragraph{code(fmt::format("camc doc {} NAME", catalogue.design)) +
                                " tells about a name, or about a field: `kind.field`."});
  return page;
}

Page indexPage(const Catalogue& catalogue) {
  constexpr std::size_t mostWithSummaries = 20;
  Page page;
  for (const Section& section : catalogue.sections) {
    page.emplace_back(Heading{2, section.name});
    if (section.items.size() <= mostWithSummaries) {
      page.emplace_back(summaries(section.items));
      continue;
    }
    std::vector<std::string> names;
    names.reserve(section.items.size());
    for (const Item& item : section.items) names.push_back(item.name);
    page.emplace_back(Table{{"Names"}, {{fmt::format("{}", fmt::join(names, " "))}}});
  }
  page.emplace_back(
      Paragraph{"`camc doc NAME` tells about any of these, or about a field: `camc doc material.modulus`."});
  return page;
}

}  // namespace camc::reference
