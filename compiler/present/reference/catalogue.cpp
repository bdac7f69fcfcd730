#include "compiler/present/reference/catalogue.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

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

// The unit that each value of a small design is shown in.
std::vector<model::DisplayUnit> unitsShown(const std::string& design, model::UnitSystem system) {
  Sources sources;
  Diagnostics diagnostics;
  const model::Model model =
      elaborate::elaborate(sources, sources.add("units", design), {.display = {system}}, diagnostics);
  std::vector<model::DisplayUnit> units;
  units.reserve(model.order.size());
  for (model::DefinitionId id : model.order) units.push_back(model.units[model.definitions[id].quantity.value().unit]);
  return units;
}

// Groups units and dimensions by what they measure. The elaborator works that out, from a small design with a value
// of each: a value is shown in the usual unit of its dimension, so equal usual units mean equal dimensions.
std::vector<Measure> readMeasures(const std::vector<const Item*>& items) {
  std::string design;
  for (std::size_t i = 0; i < items.size(); ++i) {
    design += fmt::format(fmt::runtime(items[i]->sort == Sort::Unit ? "one{0} = 1 {1}\n" : "one{0}: {1} = infinity\n"),
                          i, items[i]->name);
    design += fmt::format("usual{0} = one{0}\n", i);
  }
  const std::vector<model::DisplayUnit> units = unitsShown(design, model::UnitSystem::Si);
  std::vector<Measure> measures{{.dimensions = {"Number"}}};
  std::string ofEachMeasure = "one0 = 1\nusual0 = one0\n";
  for (std::size_t i = 0; i < items.size(); ++i) {
    const model::DisplayUnit& usual = units.at(2 * i + 1);
    auto found = std::ranges::find(measures, usual.text, &Measure::shownIn);
    if (found == measures.end())
      ofEachMeasure += fmt::format("one{0} = 1 {1}\nusual{0} = one{0}\n", measures.size(), usual.text);
    Measure& measure = found != measures.end() ? *found : measures.emplace_back(Measure{.shownIn = usual.text});
    if (items[i]->sort == Sort::Dimension) measure.dimensions.push_back(items[i]->name);
    if (items[i]->sort == Sort::Unit) measure.units.emplace_back(items[i]->name, usual.fromSi(units[2 * i].toSi(1)));
  }
  const std::vector<model::DisplayUnit> us = unitsShown(ofEachMeasure, model::UnitSystem::Us);
  for (std::size_t i = 0; i < measures.size(); ++i) measures[i].shownInUs = us.at(2 * i + 1).text;
  return measures;
}

Section sectionOfDesign(const Sources& sources, const syntax::File& file) {
  Section section{sources.file(file.id).name, "", paragraphsOf(file.doc)};
  for (const syntax::Statement& statement : file.statements) {
    using enum syntax::StatementKind;
    const bool declares = statement.kind != Error && statement.kind != Rate && statement.kind != Sweep;
    if (declares && statement.path.size() == 1 && !library::isPrivate(statement.name().text))
      section.items.push_back(describe(sources, statement));
  }
  return section;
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

Catalogue readCatalogue(const model::Model& design, const Sources& sources) {
  Catalogue catalogue = readCatalogue();
  catalogue.library = std::exchange(catalogue.sections, {});
  for (const auto& file : design.files) catalogue.sections.push_back(sectionOfDesign(sources, *file));
  catalogue.design = catalogue.sections.front().name;
  for (Measure& measure : catalogue.measures) {
    if (design.display.units == model::UnitSystem::Us) measure.shownIn = measure.shownInUs;
    // Sizes are given only for the library's units, whose names the design's own may hide.
    measure.units.clear();
  }
  return catalogue;
}

}  // namespace camc::reference
