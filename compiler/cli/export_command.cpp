// An instance gives its outline in one of two ways. With the input `outline_at` and the results `outline_x` and
// `outline_y`, the design is solved once, and then `outline_at` is run from 0 to 1. With the functions `vertex_x` and
// `vertex_y`, it lists straight edges and arcs, which are written as they are.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <filesystem>
#include <numbers>

#include "compiler/cli/console.h"
#include "compiler/cli/outline_tracer.h"
#include "compiler/cli/output_file.h"
#include "compiler/model/faults.h"
#include "compiler/present/drawing/formats.h"
#include "compiler/present/drawing/interference.h"
#include "compiler/present/drawing/profile.h"

namespace camc::cli {
namespace {

constexpr double degreesPerRadian = 180 / std::numbers::pi;
constexpr double finestStep = 0.001;  // in degrees

using Writer = std::string (*)(const drawing::Drawing&);

Writer writerFor(const std::string& path) {
  std::string suffix = std::filesystem::path(path).extension().string();
  for (char& letter : suffix) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  if (suffix == ".dxf") return drawing::toDxf;
  if (suffix == ".csv") return drawing::toCsv;
  if (suffix == ".svg") return drawing::toSvg;
  throw Refusal{error("bad-command", {}, fmt::format("cannot tell a format from the name `{}`", path))
                    .hint("end it in .dxf, .csv or .svg")};
}

// An option is compiled as a one-line design, so that it may be in any unit. In SI, or NaN if it is no such constant.
double constantIn(const std::string& text, const char* dimension) {
  const solve::Calculation parsed = solve::compile("option", fmt::format("option: {} = {}", dimension, text), {});
  const model::Model& model = parsed.model;
  if (hasErrors(parsed.diagnostics)) return std::nan("");
  const graph::Node& node = model.graph[model.definitions[model.find("option")].quantity->nodes.front()];
  return node.has(graph::Folded) && std::isfinite(node.value) ? node.value : std::nan("");
}

double toleranceInMillimetres(const std::string& text) {
  const double tolerance = constantIn(text, "Length") * millimetresPerMetre;
  if (tolerance > 0.999 * drawing::finestTolerance) return tolerance;
  throw Refusal{error("bad-command", {}, fmt::format("`--tolerance` takes a length of 1 nm or more, not `{}`", text))
                    .hint("give it with its unit: --tolerance '0.01 mm'")};
}

double stepInDegrees(const std::string& text, Writer writer) {
  if (writer != drawing::toCsv) {
    throw Refusal{
        error("bad-command", {}, "`--step` writes a table, not a drawing").hint("end the file's name in .csv")};
  }
  const double step = constantIn(text, "Angle") * degreesPerRadian;
  if (step > 0.999 * finestStep && step < 360.001) return step;
  throw Refusal{
      error("bad-command", {}, fmt::format("`--step` takes an angle from 0.001 deg to 360 deg, not `{}`", text))
          .hint("give it with its unit: --step '1 deg'")};
}

bool hasFunction(const model::Model& model, const std::string& instance, std::string_view name) {
  const auto info = std::ranges::find(model.instances, instance, &model::InstanceInfo::path);
  return info != model.instances.end() && std::ranges::any_of(info->kind->body, [&](const syntax::Statement& line) {
           return line.kind == syntax::StatementKind::Function && line.name().text == name;
         });
}

bool hasVertices(const model::Model& model, const std::string& instance) {
  return hasFunction(model, instance, "vertex_x") && hasFunction(model, instance, "vertex_y");
}

// Refuses an instance that lacks what the invocation asks of it.
void requireExportable(const model::Model& model, const Invocation& invocation) {
  const auto isExportable = [&](const std::string& path) {
    return invocation.step ? hasFunction(model, path, "lift_at") : canTrace(model, path) || hasVertices(model, path);
  };
  const std::string& name = invocation.name;
  if (isExportable(name)) return;
  std::vector<std::string> exportable;
  for (const model::InstanceInfo& instance : model.instances) {
    if (isExportable(instance.path) && instance.path.find("._") == std::string::npos)
      exportable.push_back(instance.path);
  }
  const bool exists = std::ranges::count(model.instances, name, &model::InstanceInfo::path) > 0;
  Diagnostic refusal =
      error("no-outline", {},
            exists ? fmt::format("`{}` has no {} to export", name, invocation.step ? "lift" : "outline")
                   : fmt::format("the design has no instance `{}`", name));
  if (exists) {
    refusal.note(invocation.step ? "that takes a function `lift_at` of an angle"
                                 : "that takes an input `outline_at`, from 0 to 1, and the lengths `outline_x` and "
                                   "`outline_y`; or the functions `vertex_x` and `vertex_y`");
  }
  if (!exportable.empty()) refusal.hint("you can export " + model::listNames(exportable, "or"));
  throw Refusal{refusal};
}

// What the command reads from the solved design, as elaborate::Options::probe. `step` is 0 for an outline.
std::string probeFor(const model::Model& model, const std::string& name, double step) {
  if (step > 0) {
    return fmt::format(
        "angles: [Angle] = [k * {0} rad for k in 0 .. {1}]\nlifts = {2}.lift_at([k * {0} rad for k in 0 .. {1}])",
        step / degreesPerRadian, std::floor(360 / step + 1e-6), name);
  }
  if (!hasVertices(model, name)) return tracingProbe(model, name);
  const auto call = [&](const char* function) {
    return hasFunction(model, name, function) ? fmt::format("{}.{}()", name, function) : "0";
  };
  return fmt::format("xs: [Length] = {}\nys: [Length] = {}\nsweeps: [Angle] = {}\nloops: [Number] = {}",
                     call("vertex_x"), call("vertex_y"), call("vertex_sweep"), call("vertex_loop"));
}

const model::Quantity& probed(const model::Model& model, const std::string& name) {
  return *model.definitions[model.find("--" + name)].quantity;
}

std::vector<double> listOf(const solve::Solver& solver, const std::string& name, double factor) {
  const std::span<const double> list = solver.list(probed(solver.model(), name).list).view();
  std::vector<double> scaled(list.begin(), list.end());
  for (double& value : scaled) value *= factor;
  return scaled;
}

std::string liftTable(const solve::Solver& solver) {
  const model::DisplayUnit& unit = solver.model().units[probed(solver.model(), "lifts").unit];
  return drawing::liftsToCsv(listOf(solver, "angles", degreesPerRadian), listOf(solver, "lifts", 1 / unit.scale),
                             unit.text);
}

// Nothing after an error.
std::optional<drawing::Drawing> drawVertices(solve::Calculation& design, const solve::Solver& solver) {
  const std::vector<double> xs = listOf(solver, "xs", millimetresPerMetre);
  const std::vector<double> ys = listOf(solver, "ys", millimetresPerMetre);
  std::vector<double> sweeps = listOf(solver, "sweeps", 1);
  std::vector<double> loops = listOf(solver, "loops", 1);
  for (std::vector<double>* list : {&sweeps, &loops}) {
    if (list->size() == 1) *list = std::vector<double>(xs.size(), list->front());
  }
  const auto refuse = [&design](const char* message, const char* hint) {
    design.diagnostics.push_back(error("no-outline", {}, message).hint(hint));
    return std::nullopt;
  };
  if (ys.size() != xs.size() || sweeps.size() != xs.size() || loops.size() != xs.size())
    return refuse("the lists of the outline's vertices differ in length", "give each one element for each vertex");
  std::vector<drawing::Point> vertices(xs.size());
  for (std::size_t i = 0; i < xs.size(); ++i) {
    vertices[i] = {xs[i], ys[i]};
    if (!std::isfinite(xs[i] + ys[i] + loops[i]) || !(std::abs(sweeps[i]) < 2 * std::numbers::pi - 1e-9))
      return refuse("a vertex is infinite, or an arc makes a whole turn", "draw a circle as two arcs of 180 deg");
  }
  std::optional<std::vector<drawing::Curve>> curves = drawing::closedCurves(vertices, sweeps, loops);
  if (!curves) return refuse("an outline has no area", "give it three vertices, or two with an arc between them");
  if (const std::optional<drawing::Point> crossing = drawing::findCrossing(*curves, drawing::finestTolerance)) {
    design.diagnostics.push_back(describeCrossing(*crossing));
    return std::nullopt;
  }
  return drawing::Drawing{.outlines = std::move(*curves)};
}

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
  const double step = invocation.step ? stepInDegrees(*invocation.step, writer) : 0;
  const Input input = readInput(invocation.files.front());
  const solve::Calculation asWritten = solve::compile(input.name, input.bytes.view, {.settings = invocation.settings});
  if (hasErrors(asWritten.diagnostics)) return finish(asWritten);
  protectInputs(invocation.output, asWritten.model);
  requireExportable(asWritten.model, invocation);

  const std::string& name = invocation.name;
  solve::Calculation design = solve::compile(
      input.name, input.bytes.view, {.settings = invocation.settings, .probe = probeFor(asWritten.model, name, step)});
  std::optional<solve::Solver> solver = solve::solveForProbing(design, invocation.run);
  if (!solver) return finish(design);
  if (step > 0) {
    writeFile(invocation.output, liftTable(*solver));
  } else {
    const std::optional<drawing::Drawing> drawn = hasVertices(design.model, name)
                                                      ? drawVertices(design, *solver)
                                                      : traceOutline(design, *solver, name, tolerance, invocation.arcs);
    if (!drawn) return finish(design);
    writeFile(invocation.output, writer(*drawn));
  }
  warnOfFailedChecks(design);
  return finish(design);
}

}  // namespace camc::cli
