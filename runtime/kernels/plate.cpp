// All of these take the same arguments, and give results for a thickness and a modulus of 1.
#include "runtime/kernels/plate.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "runtime/plates/analysis.h"

namespace camc::kernels {
namespace {

using plates::Analysis;
using plates::Piece;
using plates::Plate;
using plates::PlateFault;
using plates::Point;

// The lists hold a row of numbers for each corner, hole, support and load.
Plate plateOf(KernelArguments in) {
  const std::span<const double> corners = in[0], holes = in[1], supports = in[2], loadedEdges = in[3], forces = in[4];
  for (const std::span<const double> list : in) {
    if (std::ranges::any_of(list, [](double value) { return std::isinf(value); }))
      throw PlateFault("a dimension or a load of the plate is infinite");
  }
  Plate plate{.poisson = in[5][0]};
  for (std::size_t i = 0; i + 2 < corners.size(); i += 3)
    plate.corners.push_back({{corners[i], corners[i + 1]}, corners[i + 2]});
  for (std::size_t i = 0; i + 2 < holes.size(); i += 3)
    plate.holes.push_back({{holes[i], holes[i + 1]}, holes[i + 2] / 2});
  const auto edge = [&](double number) -> plates::Corner& {
    if (number < 1 || number > static_cast<double>(plate.corners.size()))
      throw PlateFault(fmt::format("there is no edge {}: they count from 1 to {}", number, plate.corners.size()));
    return plate.corners[static_cast<std::size_t>(number) - 1];
  };
  for (std::size_t i = 0; i + 1 < supports.size(); i += 2) {
    plates::Support& support = edge(supports[i]).support;
    support = std::max(support, supports[i + 1] != 0 ? plates::Support::Fixed : plates::Support::Sliding);
  }
  // The forces are shares of the largest. Without their last digits, loads that only scale are the same plate.
  const auto share = [](double force) { return std::round(force * 0x1p40) / 0x1p40; };
  for (std::size_t i = 0; i < loadedEdges.size(); ++i) {
    Point& force = edge(loadedEdges[i]).force;
    force = force + Point{share(forces[2 * i]), share(forces[2 * i + 1])};
  }
  return plate;
}

// Sweeps and samples show no caveats, so an estimate that is far off is no result at all.
KernelResults estimate(const char* what, double value, double error, double promised) {
  constexpr double uselessError = 0.05;
  const std::string shortfall =
      error <= promised ? ""
                        : fmt::format(
                              "the plate's {} is known only to {:g} %, not the usual {:g} %: widen its thinnest "
                              "sliver, leave out fine detail, or draw only a part of it",
                              what, std::ceil(1000 * error) / 10, 100 * promised);
  if (!(error <= uselessError)) return {.fault = shortfall};
  return {.values = {{value}, {error * value}}, .caveat = shortfall};
}

KernelResults plateArea(const Plate& plate) {
  const plates::Boundary boundary = plates::Problem(plate).boundary;
  return {{{boundary.area() * boundary.size() * boundary.size()}}};
}

KernelResults plateWork(const Plate& plate) {
  const std::shared_ptr<const Analysis> found = plates::analyse(plate);
  return estimate("stiffness", found->solution.work, found->solution.accuracy.work, plates::promisedAccuracy.work);
}

KernelResults plateDeflection(const Plate& plate) {
  const std::shared_ptr<const Analysis> found = plates::analyse(plate);
  return estimate("deflection", found->solution.largestMove.value, found->solution.accuracy.move,
                  plates::promisedAccuracy.move);
}

KernelResults plateStress(const Plate& plate) {
  if (std::string why = plates::Problem(plate).sharpCorner; !why.empty()) return {.fault = std::move(why)};
  const std::shared_ptr<const Analysis> found = plates::analyse(plate);
  const plates::Problem& problem = found->problem;
  const plates::Solution& solution = found->solution;
  KernelResults results = estimate("stress", solution.peak.value / problem.boundary.size(), solution.accuracy.stress,
                                   plates::promisedAccuracy.stress);
  for (const plates::Zone& zone : problem.zones) {
    if (!zone.isCrackTip || length(solution.peak.at - zone.centre) > 1.1 * zone.radius) continue;
    results.caveat =
        "the largest stress is just outside the end of a sliding edge, where theory has no finite one: if that edge is "
        "a "
        "line of symmetry, the part has a crack there";
  }
  const Point at = problem.boundary.unscaled(solution.peak.at);
  if (results.fault.empty()) results.values.insert(results.values.end(), {{at.x}, {at.y}});
  return results;
}

// Small, flat triangles for a picture. In the zones, the stress is cut off at the largest outside them.
KernelResults plateField(const Plate& plate) {
  const std::shared_ptr<const Analysis> found = plates::analyse(plate);
  const plates::Boundary& boundary = found->problem.boundary;
  const plates::Solution& solution = found->solution;
  const plates::Elements& elements = solution.elements;
  constexpr double wantedFacets = 12'000;
  const int cuts = std::clamp(static_cast<int>(std::sqrt(wantedFacets / elements.count())), 1, 6);
  std::vector<std::vector<double>> lists(3);
  for (int element = 0; element < elements.count(); ++element) {
    const plates::AtNodes<Point> nodes = elements.gather(elements.nodes, element);
    const plates::AtNodes<plates::Stress> stresses = elements.gather(solution.stresses, element);
    plates::forEachFacet(cuts, [&](const std::array<Point, 3>& places) {
      for (const Point place : places) {
        const Point at = boundary.unscaled(plates::interpolate(nodes, place));
        lists[0].push_back(at.x);
        lists[1].push_back(at.y);
        lists[2].push_back(std::min(vonMises(plates::interpolate(stresses, place)), solution.peak.value) /
                           boundary.size());
      }
    });
  }
  return {std::move(lists)};
}

// The ends of each edge, as its fillets leave it, with the material on its left. One that they take whole is all 0.
KernelResults plateEdges(const Plate& plate) {
  const plates::Boundary boundary(plate);
  std::vector<std::vector<double>> lists(4, std::vector<double>(plate.corners.size()));
  for (const Piece& piece : boundary.pieces()) {
    if (piece.kind != Piece::Kind::Edge) continue;
    const Point from = boundary.unscaled(piece.from), to = boundary.unscaled(piece.to);
    const std::array ends{from.x, from.y, to.x, to.y};
    for (std::size_t i = 0; i < ends.size(); ++i) lists[i][static_cast<std::size_t>(piece.number)] = ends[i];
  }
  return {std::move(lists)};
}

// Each piece's start and sweep, and the number of its closed curve. The outline is the first.
KernelResults plateOutline(const Plate& plate) {
  const plates::Boundary boundary(plate);
  std::vector<std::vector<double>> lists(4);
  for (const Piece& piece : boundary.pieces()) {
    const Point from = boundary.unscaled(piece.from);
    const std::array row{from.x, from.y, piece.sweep, piece.kind == Piece::Kind::Hole ? piece.number + 2.0 : 1.0};
    for (std::size_t i = 0; i < row.size(); ++i) lists[i].push_back(row[i]);
  }
  return {std::move(lists)};
}

template <KernelResults (*Body)(const Plate&)>
KernelResults onPlate(KernelArguments in) {
  try {
    return Body(plateOf(in));
  } catch (const PlateFault& fault) {
    return {.fault = fault.what()};
  }
}

constexpr auto plateKernels = std::to_array<std::pair<std::string_view, Kernel>>({
    {"_plate_area", onPlate<plateArea>},
    {"_plate_work", onPlate<plateWork>},
    {"_plate_deflection", onPlate<plateDeflection>},
    {"_plate_stress", onPlate<plateStress>},
    {"_plate_field", onPlate<plateField>},
    {"_plate_edges", onPlate<plateEdges>},
    {"_plate_outline", onPlate<plateOutline>},
});

}  // namespace

Kernel findPlateKernel(std::string_view name) {
  for (const auto& [known, kernel] : plateKernels) {
    if (known == name) return kernel;
  }
  return nullptr;
}

bool estimatesOnMesh(Kernel kernel) {
  return kernel == onPlate<plateWork> || kernel == onPlate<plateDeflection> || kernel == onPlate<plateStress>;
}

}  // namespace camc::kernels
