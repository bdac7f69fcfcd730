#include "compiler/present/report/document.h"

#include <fmt/format.h>

#include <algorithm>

#include "compiler/present/output/wording.h"
#include "compiler/present/report/calculation.h"
#include "compiler/present/report/first_page.h"
#include "compiler/present/report/plots.h"
#include "compiler/present/report/steps.h"
#include "compiler/present/report/summary.h"
#include "compiler/present/report/sweeps.h"
#include "compiler/present/report/title_block.h"

namespace camc::report {
namespace {

constexpr std::size_t mostSweeps = 20;
constexpr std::size_t mostChecks = 8;  // on the first page
constexpr std::size_t mostBriefPlots = 6;

const Figure* firstFigure(const Blocks& blocks) {
  for (const Block& block : blocks) {
    const auto* group = std::get_if<Group>(&block.content);
    if (const Figure* found = group != nullptr ? firstFigure(group->blocks) : std::get_if<Figure>(&block.content))
      return found;
  }
  return nullptr;
}

class Composer {
 public:
  Composer(const solve::Calculation& calculation, const Request& request)
      : calculation_(calculation),
        request_(request),
        working_(calculation),
        chain_(working_),
        model_(calculation.model),
        path_(calculation.sources->file(calculation.file).name),
        opening_(readOpeningComment(model_.files.front()->doc)),
        plots_(drawPlots(working_)) {}

  Document compose() {
    const GitState git = gitStateOf(model_.pathsRead);
    const std::string file = baseName(path_);
    Blocks head = blocksOf(titleBlock(opening_, file, git), verdict(working_, calculation_.diagnostics), changes());
    Blocks blocks = request_.brief ? brief(std::move(head)) : full(std::move(head));
    return {opening_.title.empty() ? file : opening_.title, runningFooter(opening_, file, git), request_.brief,
            std::move(blocks += colophon())};
  }

 private:
  Blocks changes() const {
    std::vector<Text> settings;
    settings.reserve(request_.options.settings.size());
    for (const std::string& setting : request_.options.settings) settings.push_back(code(setting));
    if (settings.empty()) return {};
    return blocksOf(notice("This is the design with changes from the command line: " + joined(settings) + "."));
  }

  Paragraph colophon() const {
    std::vector<std::string> names;
    std::vector<Text> files;
    for (const std::string& path : model_.pathsRead) {
      if (std::ranges::count(names, baseName(path)) == 0) files.push_back(code(names.emplace_back(baseName(path))));
    }
    const bool seeded = !working_.solution().sampled.empty() || model_.objective;
    return {"Computed by camc " CAMC_VERSION " from " + joined(files) +
                (seeded ? fmt::format(", with the seed {}", request_.run.seed) : "") +
                fmt::format(". Numbers are shown to {} digits; all digits are carried.", model_.digits()),
            "colophon"};
  }

  std::vector<Exhibit> runSweeps() const {
    std::vector<Exhibit> sweeps;
    for (const model::Sweep& declared : std::span(model_.sweeps).first(std::min(model_.sweeps.size(), mostSweeps))) {
      solve::Sweep sweep(path_, request_.bytes, request_.options, declared.name, request_.run);
      sweeps.push_back({declared.span, sweepSection(working_, declared, sweep)});
    }
    if (model_.sweeps.size() > mostSweeps)
      sweeps.back().blocks += aside(fmt::format("{} more sweeps are left out.", model_.sweeps.size() - mostSweeps));
    return sweeps;
  }

  // The file's own first, then the main instance's, then the others as written.
  std::vector<PlotSet> plotsByWeight() const {
    std::vector<PlotSet> sets = plots_;
    std::ranges::stable_sort(sets, {}, [main = mainInstance(working_)](const PlotSet& set) {
      return set.owner == model::none ? 0 : set.owner == main ? 1 : 2;
    });
    return sets;
  }

  Figure mainPicture(const std::vector<Exhibit>& sweeps) const {
    for (const PlotSet& set : plotsByWeight()) {
      if (!set.figures.empty()) return namedFigure(working_, set);
    }
    for (const Exhibit& sweep : sweeps) {
      if (const Figure* figure = firstFigure(sweep.blocks)) return *figure;
    }
    return {};
  }

  Blocks results(std::size_t columns) const {
    auto table = [&](const char* heading, std::vector<Row> rows) {
      Table made{request_.brief ? "results" : "values", {heading}, std::move(rows)};
      made.headings.resize(columns);
      for (Row& row : made.rows) row.cells.resize(columns);
      return made;
    };
    Blocks own = blocksOf(table("Solved for", solvedRows(working_)), table("Computed", computedRows(working_)));
    Blocks ofInstances = instanceTables(working_, mainResults(working_));
    Blocks tables = request_.brief ? blocksOf(Group{"tables", blocksOf(own, ofInstances)})
                                   : blocksOf(own, Group{"tables", ofInstances});
    return tables += leftOutResults(working_);
  }

  Blocks full(Blocks head) {
    const std::vector<syntax::Section> sections =
        syntax::sectionsOf(*model_.files.front(), working_.sources().file(calculation_.file).text);
    auto isInSection = [&](Span site) {
      return !sections.empty() && site.file == calculation_.file && sections.front().span < site;
    };
    const std::vector<Exhibit> sweeps = runSweeps();
    const Figure picture = mainPicture(sweeps);
    // Pictures come before the working, unless the designer has put them in a section.
    std::vector<Exhibit> exhibits;
    std::vector<PlotSet> upFront;
    for (const PlotSet& set : plots_) {
      const bool isOwn = set.owner == model::none;
      const bool isRepeat =
          (isOwn || plots_.size() == 1) && set.figures.size() == 1 && set.figures[0].svg == picture.svg;
      if (isOwn && isInSection(set.site)) {
        exhibits.push_back({set.site, plotBlocks(working_, {set})});
      } else if (!isRepeat) {
        upFront.push_back(set);
      }
    }
    Blocks otherSweeps;
    for (const Exhibit& sweep : sweeps) {
      if (isInSection(sweep.site)) exhibits.push_back(sweep);
      if (!isInSection(sweep.site)) otherSweeps += sweep.blocks;
    }

    const std::vector<std::size_t> checks = checksByConcern(working_);
    // A description that would crowd the checks out goes to the next page.
    const Blocks description = prose(opening_.description);
    const bool describesBriefly = linesLeftAfter(blocksOf(head, description)) > std::min(checks.size(), mostChecks / 2);
    if (describesBriefly) head += description;
    const std::size_t governing = rowsThatFit(
        checkTable(working_, std::span(checks).first(std::min(checks.size(), mostChecks))), linesLeftAfter(head));
    const bool allFit = governing == checks.size();
    head += answers(working_, picture);
    head += titled(allFit ? "Checks" : "Checks that govern",
                   blocksOf(checkTable(working_, std::span(checks).first(governing))));
    return blocksOf(Group{"first", std::move(head)}, titled("Description", describesBriefly ? Blocks() : description),
                    titled("Warnings", warnings(working_, calculation_.diagnostics)),
                    titled("All checks", allFit ? Blocks() : blocksOf(checkTable(working_, checks))),
                    titled("Results", results(3)), titled("Runners-up", runnersUp(working_)),
                    titled("Proofs", proofs(working_)), titled("Sampling", sampling(working_)),
                    titled("Plots", plotBlocks(working_, upFront)), titled("Sweeps", otherSweeps),
                    calculation(chain_, sections, exhibits));
  }

  // What the designer has stated, the results that are asked for too, without the defaults of kinds and the library's
  // materials.
  Blocks inputs() const {
    Table own{"results", {"Given", ""}};
    std::vector<model::DefinitionId> ofInstances;
    for (model::DefinitionId id : model_.order) {
      const model::Definition& definition = model_.definitions[id];
      if (working_.valueOf(id).empty() || working_.sources().inLibrary(definition.span)) continue;
      if (definition.owner != model::none) {
        if (definition.input && definition.role != model::Role::Solved) ofInstances.push_back(id);
      } else if (definition.role != model::Role::Solved && isListedAsInput(chain_, id)) {
        own.rows.push_back({{code(definition.path), inputText(chain_, id)}});
      }
    }
    for (model::DefinitionId id = 0; id < model_.definitions.size(); ++id) {
      const model::Definition& definition = model_.definitions[id];
      if (definition.asked && definition.owner != model::none && !working_.sources().inLibrary(definition.span))
        ofInstances.push_back(id);
    }
    return blocksOf(Group{"tables", blocksOf(own, instanceTables(working_, ofInstances))});
  }

  // A kind's plots are kept or left out together.
  Blocks briefPlots() const {
    Group kept{"figures"};
    std::size_t leftOut = 0;
    for (const PlotSet& set : plotsByWeight()) {
      if (!kept.blocks.empty() && kept.blocks.size() + set.figures.size() > mostBriefPlots) {
        leftOut += set.figures.size();
        continue;
      }
      for (std::size_t i = 0; i < set.figures.size(); ++i) kept.blocks += namedFigure(working_, set, i);
    }
    return blocksOf(kept, aside(leftOut > 0 ? fmt::format("The full report has {} more.", leftOut) : ""));
  }

  Blocks brief(Blocks head) const {
    // The verdict names only the first few of each.
    const bool manyUnproved = std::ranges::count(output::proofLines(working_.sources(), working_.solution()), false,
                                                 &output::ProofLine::proved) > 2;
    return blocksOf(
        std::move(head), prose(opening_.description),
        titled("Warnings",
               calculation_.diagnostics.size() > 1 ? warnings(working_, calculation_.diagnostics) : Blocks()),
        titled("Inputs", inputs()), titled("Results", results(2)),
        titled("Checks", blocksOf(checkTable(working_, checksByConcern(working_)))),
        titled("Proofs", manyUnproved ? proofs(working_) : Blocks()), titled("Plots", briefPlots()));
  }

  const solve::Calculation& calculation_;
  const Request& request_;
  explain::Working working_;
  explain::Chain chain_;
  const model::Model& model_;
  const std::string& path_;
  OpeningComment opening_;
  std::vector<PlotSet> plots_;
};

}  // namespace

Document compose(const solve::Calculation& calculation, const Request& request) {
  return Composer(calculation, request).compose();
}

}  // namespace camc::report
