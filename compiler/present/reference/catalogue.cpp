#include "compiler/present/reference/catalogue.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "compiler/elaborate/elaborate.h"
#include "compiler/source/library/library.h"
#include "compiler/source/syntax/parse.h"

namespace camc::reference {
namespace {

std::vector<Subject> readSubjects() {
  Sources sources;
  Diagnostics diagnostics;
  const library::Library library(sources);
  std::vector<Subject> subjects;
  for (FileId id : library.files()) {
    const syntax::File file = syntax::parse(sources, id, diagnostics);
    Subject subject{std::filesystem::path(sources.file(id).name).stem().string(), paragraphsOf(file.doc)};
    if (subject.name == "core") subject.items = builtInNames();
    for (const syntax::Statement& statement : file.statements) {
      if (!statement.path.empty() && !library::isPrivate(statement.name().text))
        subject.items.push_back(describe(sources, statement));
    }
    if (!subject.items.empty()) subjects.push_back(std::move(subject));
  }
  return subjects;
}

// The compiler says what each unit measures: a value computed from it is shown in the usual unit of its dimension.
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

Catalogue readCatalogue() {
  Catalogue catalogue{readSubjects()};
  std::vector<const Item*> measured;
  for (const Subject& subject : catalogue.subjects) {
    for (const Item& item : subject.items) {
      if (item.sort == Sort::Unit || item.sort == Sort::Dimension) measured.push_back(&item);
    }
  }
  catalogue.measures = readMeasures(measured);
  return catalogue;
}

}  // namespace camc::reference
