// An instance can be exported if it has the input `outline_at` and the results `outline_x` and `outline_y`. The design
// is solved once, and then `outline_at` is run from 0 to 1.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <filesystem>

#include "compiler/cli/console.h"
#include "compiler/cli/output_file.h"
#include "compiler/model/faults.h"
#include "compiler/present/drawing/formats.h"

namespace camc::cli {
namespace {

constexpr double millimetresPerMetre = 1000;

using Writer = std::string (*)(const drawing::Outline&);

Writer writerFor(const std::string& path) {
  std::string suffix = std::filesystem::path(path).extension().string();
  for (char& letter : suffix) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (suffix == ".dxf") return drawing::toDxf;
  if (suffix == ".csv") return drawing::toCsv;
  if (suffix == ".svg") return drawing::toSvg;
  throw Refusal{error("bad-command", {}, fmt::format("cannot tell a format from the name `{}`", path))
                    .hint("end it in .dxf, .csv or .svg")};
}

// The option is compiled as a one-line design, so that it may be in any unit of length.
double toleranceInMillimetres(const std::string& text) {
  const solve::Calculation parsed = solve::compile("--tolerance", "tolerance: Length = " + text, {});
  const model::Model& model = parsed.model;
  if (!hasErrors(parsed.diagnostics)) {
    const graph::Node& node = model.graph[model.definitions[model.find("tolerance")].quantity->nodes.front()];
    const double tolerance = node.value * millimetresPerMetre;
    if (node.has(graph::Folded) && std::isfinite(tolerance) && tolerance > 0.999 * drawing::finestTolerance) {
      return tolerance;
    }
  }
  throw Refusal{error("bad-command", {}, fmt::format("`--tolerance` takes a length of 1 nm or more, not `{}`", text))
                    .hint("give it with its unit: --tolerance '0.01 mm'")};
}

bool hasField(const model::Model& model, const std::string& instance, const char* field) {
  return model.find(instance + "." + field) != model::none;
}

bool hasOutline(const model::Model& model, const std::string& instance) {
  const model::DefinitionId place = model.find(instance + ".outline_at");
  return place != model::none && model.definitions[place].input && hasField(model, instance, "outline_x") &&
         hasField(model, instance, "outline_y");
}

// The paths of the outline's coordinates, and then of the pitch curve's if there is one.
std::vector<std::string> coordinatesOf(const model::Model& model, const std::string& name) {
  if (hasOutline(model, name)) {
    std::vector<std::string> paths{name + ".outline_x", name + ".outline_y"};
    if (hasField(model, name, "pitch_x") && hasField(model, name, "pitch_y")) {
      paths.insert(paths.end(), {name + ".pitch_x", name + ".pitch_y"});
    }
    return paths;
  }
  std::vector<std::string> exportable;
  for (const model::InstanceInfo& instance : model.instances) {
    if (hasOutline(model, instance.path)) exportable.push_back(instance.path);
  }
  const bool exists = std::ranges::count(model.instances, name, &model::InstanceInfo::path) > 0;
  Diagnostic refusal = error("no-outline", {},
                             exists ? fmt::format("`{}` has no outline to export", name)
                                    : fmt::format("the design has no instance `{}`", name));
  if (exists)
    refusal.note("that takes an input `outline_at`, from 0 to 1, and the lengths `outline_x` and `outline_y`");
  if (!exportable.empty()) refusal.hint("you can export " + model::listNames(exportable, "or"));
  throw Refusal{refusal};
}

elaborate::Options probing(const Invocation& invocation, const std::vector<std::string>& coordinates) {
  elaborate::Options options{.settings = invocation.settings, .probe = invocation.name + ".outline_at = ? in 0 .. 1"};
  for (const std::string& path : coordinates) options.probe += "\ncoordinate: Length = " + path;
  return options;
}

class Tracer {
 public:
  Tracer(solve::Calculation& design, solve::Solver& solver, const std::vector<std::string>& coordinates)
      : design_(design), solver_(solver) {
    const model::Model& model = design.model;
    for (const std::string& path : coordinates)
      nodes_.push_back(model.definitions[model.find(path)].quantity->nodes[0]);
    const auto probe = std::ranges::find(model.variables, model::VariableKind::Probe, &model::Variable::kind);
    place_ = static_cast<std::uint32_t>(probe - model.variables.begin());
  }

  // Nothing after an error.
  std::optional<drawing::Outline> trace(double tolerance) {
    auto traced = drawing::trace([this](double at) { return stationAt(at); }, hasPitch(), tolerance);
    if (auto* outline = std::get_if<drawing::Outline>(&traced)) return std::move(*outline);
    std::erase_if(design_.diagnostics, [](const Diagnostic& diagnostic) { return diagnostic.code == "left-out"; });
    design_.diagnostics.push_back(describe(std::get<drawing::TraceFault>(traced)));
    return std::nullopt;
  }

 private:
  bool hasPitch() const { return nodes_.size() > 2; }

  graph::NodeId faultyCoordinate() const {
    auto found = std::ranges::find_if(nodes_, [this](graph::NodeId id) { return !std::isfinite(solver_.number(id)); });
    return found == nodes_.end() ? graph::noNode : *found;
  }

  drawing::Point pointFrom(std::size_t first) const {
    return {solver_.number(nodes_[first]) * millimetresPerMetre,
            solver_.number(nodes_[first + 1]) * millimetresPerMetre};
  }

  std::optional<drawing::Station> stationAt(double at) {
    solver_.probe(place_, at);
    if (faultyCoordinate() != graph::noNode) return std::nullopt;
    return drawing::Station{pointFrom(0), hasPitch() ? pointFrom(2) : drawing::Point{}};
  }

  Diagnostic describe(const drawing::TraceFault& fault) {
    if (fault.cause == drawing::TraceFault::Cause::NoExtent) {
      return error("no-outline", {}, "the outline has no extent, at this tolerance")
          .hint("make `outline_x` and `outline_y` depend on `outline_at`, or give a finer `--tolerance`");
    }
    const std::string where = fmt::format("`outline_at` is {}", model::showNumber(fault.at));
    solver_.probe(place_, fault.at);
    const graph::NodeId faulty = faultyCoordinate();
    if (faulty == graph::noNode || !std::isnan(solver_.number(faulty))) {
      return error("no-result", {}, "the outline runs off to infinity, or is too intricate to follow, where " + where)
          .hint("look for a division by almost zero, or give a coarser `--tolerance`");
    }
    Diagnostic cause = model::describeFault(design_.model, *design_.sources, solver_.evaluator().trace(faulty));
    return fault.at > 0 ? cause.note(where + " there") : cause;
  }

  solve::Calculation& design_;
  solve::Solver& solver_;
  std::vector<graph::NodeId> nodes_;
  std::uint32_t place_ = 0;
};

void warnOfFailedChecks(solve::Calculation& design) {
  for (std::size_t i = 0; i < design.model.checks.size(); ++i) {
    if (design.solution->checks[i].passed.value_or(true)) continue;
    const model::Check& check = design.model.checks[i];
    design.diagnostics.push_back(
        warning("exported-unfit", check.site, fmt::format("the file is written, but a check fails: {}", check.label))
            .hint("`camc solve` shows by how much"));
  }
}

int finish(const solve::Calculation& design) {
  printDiagnostics(design.diagnostics, *design.sources);
  return static_cast<int>(hasErrors(design.diagnostics) ? solve::statusOf(design.diagnostics) : design.status());
}

}  // namespace

int runExport(const Invocation& invocation) {
  const Writer writer = writerFor(invocation.output);
  const double tolerance = toleranceInMillimetres(invocation.tolerance);
  const Input input = readInput(invocation.files.front());
  const solve::Calculation asWritten = solve::compile(input.name, input.bytes.view, {.settings = invocation.settings});
  if (hasErrors(asWritten.diagnostics)) return finish(asWritten);
  protectInputs(invocation.output, asWritten.model);

  const std::vector<std::string> coordinates = coordinatesOf(asWritten.model, invocation.name);
  solve::Calculation design = solve::compile(input.name, input.bytes.view, probing(invocation, coordinates));
  std::optional<solve::Solver> solver = solve::solveForProbing(design, invocation.run);
  if (!solver) return finish(design);
  if (const std::optional<drawing::Outline> outline = Tracer(design, *solver, coordinates).trace(tolerance)) {
    writeFile(invocation.output, writer(*outline));
    warnOfFailedChecks(design);
  }
  return finish(design);
}

}  // namespace camc::cli
