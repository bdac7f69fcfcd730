#include "compiler/present/reference/catalogue.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "compiler/elaborate/elaborate.h"
#include "compiler/source/library/library.h"
#include "compiler/source/syntax/parse.h"

namespace camc::reference {
namespace {

std::vector<Section> readSections() {
  Sources sources;
  Diagnostics diagnostics;
  const library::Library library(sources);
  std::vector<Section> sections;
  for (FileId id : library.files()) {
    const syntax::File file = syntax::parse(sources, id, diagnostics);
    const std::filesystem::path path = sources.file(id).name;
    Section section{path.stem().string(), path.parent_path().filename().string(), paragraphsOf(file.doc)};
    if (section.name == "core") section.items = builtInNames();
    for (const syntax::Statement& statement : file.statements) {
      if (!statement.path.empty() && !library::isPrivate(statement.name().text))
        section.items.push_back(describe(sources, statement));
    }
    if (!section.items.empty()) sections.push_back(std::move(section));
  }
  std::ranges::sort(sections, {}, &Section::name);
  return sections;
}

// Groups units and dimensions by what they measure. The elaborator works that out, from a small design with a value
// of each: a computed value is shown in the usual unit of its dimension, so equal usual units mean equal dimensions.
std::vector<Measure> readMeasures(const std::vector<const Item*>& items) {
  std::string design;
  for (std::size_t i = 0; i < items.size(); ++i) {
    design += items[i]->sort == Sort::Unit ? fmt::format("one{0} = 1 {1}\nusual{0} = 2 * one{0}\n", i, items[i]->name)
                                           : fmt::format("usual{}: {} = 0\n", i, items[i]->name);
  }
  Sources sources;
  Diagnostics diagnostics;
  const model::Model model = elaborate::elaborate(sources, sources.add("units", design), {}, diagnostics);
  auto unitOf = [&](const char* stem, std::size_t i) {
    return model.units[model.definitions.at(model.find(stem + std::to_string(i))).quantity.value().unit];
  };
  std::vector<Measure> measures{{.dimensions = {"Number"}}};
  for (std::size_t i = 0; i < items.size(); ++i) {
    const model::DisplayUnit usual = unitOf("usual", i);
    auto found = std::ranges::find(measures, usual.text, &Measure::shownIn);
    Measure& measure = found != measures.end() ? *found : measures.emplace_back(Measure{.shownIn = usual.text});
    if (items[i]->sort == Sort::Dimension) measure.dimensions.push_back(items[i]->name);
    if (items[i]->sort == Sort::Unit) measure.units.emplace_back(items[i]->name, unitOf("one", i).scale / usual.scale);
  }
  return measures;
}

}  // namespace

std::vector<Item> builtInNames() {
  return {{.name = "pi",
           .declaration = "pi: Number",
           .paragraphs = {"The ratio of a circle's circumference to its diameter."}},
          {.name = "infinity",
           .declaration = "infinity: D",
           .paragraphs = {"More than any number. It fits any dimension."}},
          {.name = "time",
           .declaration = "time: Time",
           .paragraphs = {"The clock of `peak`, `final` and `time_when`. In an ordinary formula it is 0."}}};
}

std::set<std::string> Catalogue::subjects() const {
  std::set<std::string> names;
  for (const Section& section : sections) names.insert(section.subject);
  return names;
}

Catalogue readCatalogue() {
  Catalogue catalogue{readSections()};
  std::vector<const Item*> measured;
  for (const Section& section : catalogue.sections) {
    for (const Item& item : section.items) {
      if (item.isMeasure()) measured.push_back(&item);
    }
  }
  catalogue.measures = readMeasures(measured);
  return catalogue;
}

}  // namespace camc::reference
