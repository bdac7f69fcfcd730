#include "compiler/present/report/document.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/present/report/calculation.h"
#include "compiler/present/report/chart.h"
#include "compiler/present/report/html.h"
#include "compiler/present/report/summary.h"
#include "compiler/present/report/sweeps.h"

namespace camc::report {
namespace {

constexpr std::size_t mostSweeps = 20;

std::string baseName(const std::string& path) { return path.substr(path.rfind('/') + 1); }

std::string sweeps(const explain::Working& working, const std::string& file, std::string_view bytes,
                   const std::vector<std::string>& settings, graph::RunSettings run) {
  const std::vector<model::Sweep>& all = working.model().sweeps;
  std::string markup;
  for (const model::Sweep& declared : std::span(all).first(std::min(all.size(), mostSweeps))) {
    solve::Sweep sweep(file, bytes, {.settings = settings, .display = working.model().display}, declared.name, run);
    markup += sweepSection(working, declared, sweep);
  }
  if (all.size() > mostSweeps)
    markup += element("p", "aside", fmt::format("{} more sweeps are left out.", all.size() - mostSweeps));
  return markup;
}

std::string changes(const std::vector<std::string>& settings) {
  std::string list;
  for (const std::string& setting : settings) list += (list.empty() ? "" : ", ") + code(setting);
  return list.empty()
             ? ""
             : element("div", "warning", "This is the design with changes from the command line: " + list + ".");
}

std::string footer(const explain::Working& working, graph::RunSettings run) {
  std::vector<std::string> files;
  for (const std::string& path : working.model().pathsRead) {
    if (std::ranges::count(files, code(baseName(path))) == 0) files.push_back(code(baseName(path)));
  }
  bool seeded = !working.solution().sampled.empty() || working.model().objective;
  return element("footer", "",
                 fmt::format("Computed by camc " CAMC_VERSION
                             " from {}{}. Numbers are shown to {} digits; all digits are carried.",
                             fmt::join(files, ", "), seeded ? fmt::format(", with the seed {}", run.seed) : "",
                             working.model().display.digits ? std::to_string(working.model().digits()) : "five"));
}

}  // namespace

std::string asHtml(const solve::Calculation& calculation, std::string_view bytes,
                   const std::vector<std::string>& settings, graph::RunSettings run) {
  explain::Working working(calculation);
  explain::Chain chain(working);
  const std::string& file = calculation.sources->file(calculation.file).name;
  Body body = writeBody(chain);
  std::string links;
  std::string sections;
  auto add = [&](const char* title, const std::string& content) {
    if (content.empty()) return;
    links += fmt::format(R"(<a href="#{0}">{0}</a> )", title);
    sections += fmt::format("<h2 id=\"{0}\">{0}</h2>\n{1}", title, content);
  };
  add("Warnings", warnings(working, calculation.diagnostics));
  add("Checks", checks(working));
  add("Results", results(working) + figuresOf(working, model::none));
  add("Runners-up", runnersUp(working));
  add("Proofs", proofs(working));
  add("Sampling", sampling(working));
  add("Equations", body.equations);
  add("Calculation", body.calculation);
  add("Sweeps", sweeps(working, file, bytes, settings, run));
  add("Functions", body.functions);

  std::string title = escaped(baseName(file));
  std::string head =
      "<meta charset=\"utf-8\">\n<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n" +
      element("title", "", title) + element("style", "", styleSheet);
  std::string opening = element("h1", "", title) + verdict(working, calculation.diagnostics) + changes(settings) +
                        prose(calculation.model.files.front()->doc) + element("nav", "", links);
  return "<!DOCTYPE html>\n<html lang=\"en\">\n" + element("head", "", head) +
         element("body", "", opening + sections + footer(working, run) + std::string(sharedPatterns)) + "</html>\n";
}

}  // namespace camc::report
