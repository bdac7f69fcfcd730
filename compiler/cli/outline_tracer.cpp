#include "compiler/cli/outline_tracer.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "compiler/model/faults.h"
#include "compiler/present/drawing/profile.h"

namespace camc::cli {
namespace {

bool hasField(const model::Model& model, const std::string& instance, const char* field) {
  return model.find(instance + "." + field) != model::none;
}

std::string showPlace(drawing::Point place) { return fmt::format("({:.3f}, {:.3f}) mm", place.x, place.y); }

class Tracer {
 public:
  Tracer(solve::Calculation& design, solve::Solver& solver, const std::string& instance)
      : design_(design),
        solver_(solver),
        instance_(instance),
        curves_{coordinatesOf("outline"), coordinatesOf("pitch"), coordinatesOf("wall")} {
    const std::vector<model::Variable>& variables = design.model.variables;
    const auto probe = std::ranges::find(variables, model::VariableKind::Probe, &model::Variable::kind);
    place_ = static_cast<std::uint32_t>(probe - variables.begin());
  }

  std::optional<drawing::Drawing> trace(double tolerance, bool arcs) {
    solver_.probe(place_, 0);
    const graph::NodeId clearance = nodeOf("pitch_clearance");
    tracing_ = {tolerance, curves_[1].has_value(), curves_[2].has_value(), arcs,
                clearance == graph::noNode ? 0 : solver_.number(clearance) * millimetresPerMetre};
    auto traced = drawing::trace([this](double at) { return stationAt(at); }, tracing_);
    if (auto* drawn = std::get_if<drawing::Drawing>(&traced)) return std::move(*drawn);
    std::erase_if(design_.diagnostics, [](const Diagnostic& diagnostic) { return diagnostic.code == "left-out"; });
    design_.diagnostics.push_back(describe(std::get<drawing::TraceFault>(traced)));
    return std::nullopt;
  }

 private:
  using Coordinates = std::optional<std::array<graph::NodeId, 2>>;

  // None if the instance has no such field, or lacks an input that it needs.
  graph::NodeId nodeOf(const std::string& field) const {
    const model::DefinitionId id = design_.model.find(instance_ + "." + field);
    if (id == model::none || !design_.model.definitions[id].quantity) return graph::noNode;
    return design_.model.definitions[id].quantity->nodes[0];
  }

  Coordinates coordinatesOf(const std::string& curve) const {
    const std::array nodes{nodeOf(curve + "_x"), nodeOf(curve + "_y")};
    return std::ranges::count(nodes, graph::noNode) == 0 ? Coordinates(nodes) : std::nullopt;
  }

  graph::NodeId faultyCoordinate() const {
    for (const Coordinates& curve : curves_) {
      if (!curve) continue;
      for (const graph::NodeId node : *curve) {
        if (!std::isfinite(solver_.number(node))) return node;
      }
    }
    return graph::noNode;
  }

  drawing::Point pointOn(const Coordinates& curve) const {
    if (!curve) return {};
    return millimetresPerMetre * drawing::Point{solver_.number((*curve)[0]), solver_.number((*curve)[1])};
  }

  std::optional<drawing::Station> stationAt(double at) {
    solver_.probe(place_, at);
    const drawing::Station station{pointOn(curves_[0]), pointOn(curves_[1]), pointOn(curves_[2])};
    const drawing::Point sum = station.surface + station.pitch + station.wall;
    return std::isfinite(sum.x + sum.y) ? std::optional(station) : std::nullopt;
  }

  Diagnostic describe(const drawing::TraceFault& fault) {
    using enum drawing::TraceFault::Cause;
    switch (fault.cause) {
      case NoExtent:
        return error("no-outline", {}, "the outline has no extent, at this tolerance")
            .hint("make `outline_x` and `outline_y` depend on `outline_at`, or give a finer `--tolerance`");
      case Crossing: return describeCrossing(fault.place);
      case TooClose:
        return error("outline-interferes", {}, "the roller would touch the outline in two distant places")
            .note(fmt::format("with its centre at {} in the drawing, it cuts {} mm into the outline",
                              showPlace(fault.place), model::showNumber(tracing_.clearance - fault.gap, 3)))
            .hint("take a smaller roller, or a larger cam, or spread the motion over a wider angle");
      case Undefined:
      case TooIntricate: break;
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
  const std::string& instance_;
  std::array<Coordinates, 3> curves_;  // in the order of drawing::Station
  std::uint32_t place_ = 0;
  drawing::Tracing tracing_;
};

}  // namespace

bool canTrace(const model::Model& model, const std::string& instance) {
  const model::DefinitionId place = model.find(instance + ".outline_at");
  return place != model::none && model.definitions[place].input && hasField(model, instance, "outline_x") &&
         hasField(model, instance, "outline_y");
}

std::string tracingProbe(const model::Model& model, const std::string& instance) {
  std::string probe =
      fmt::format("{0}.outline_at = ? in 0 .. 1\nx: Length = {0}.outline_x\ny: Length = {0}.outline_y", instance);
  for (const char* field : {"pitch_x", "pitch_y", "wall_x", "wall_y", "pitch_clearance"}) {
    if (hasField(model, instance, field)) probe += fmt::format("\noptional: Length = {}.{}", instance, field);
  }
  return probe;
}

std::optional<drawing::Drawing> traceOutline(solve::Calculation& design, solve::Solver& solver,
                                             const std::string& instance, double tolerance, bool arcs) {
  return Tracer(design, solver, instance).trace(tolerance, arcs);
}

Diagnostic describeCrossing(drawing::Point place) {
  return error("outline-interferes", {}, "the outline crosses itself at " + showPlace(place))
      .hint("no part has that shape; a cam needs a larger base circle, a smaller follower or a gentler motion");
}

}  // namespace camc::cli
