#include "compiler/model/graph/range_search.h"

#include <cmath>
#include <utility>

#include "runtime/quadrature/integral_proof.h"

namespace camc::graph {

quadrature::Extreme searchRange(const Procedure& procedure, std::span<const Slot> ends, const BodyRunner& body,
                                Workspace& workspace) {
  auto atPoint = [&](std::span<const double> point) {
    double value = 0;
    body.runCounted(point.data(), &value, workspace);
    return value;
  };
  auto alongLine = [&](double x) { return atPoint({&x, 1}); };
  const bool isIntegral = procedure.kind == ProcedureKind::Integral;
  const double from = ends[0].number;
  const double to = ends[1].number;
  intervals::Box box;
  for (std::size_t i = 0; i < ends.size(); i += 2)
    box.push_back(hull(intervals::Interval::point(ends[i].number), intervals::Interval::point(ends[i + 1].number)));

  // A search that is nested in the body is covered by this one's proof, and needs none at each sample.
  Shortcuts& shortcuts = workspace.shortcuts;
  const bool skipsProof = std::exchange(shortcuts.skipsProofs, true);
  quadrature::RangeResult area = isIntegral ? quadrature::integral(alongLine, from, to) : quadrature::RangeResult{};
  quadrature::Extreme result =
      isIntegral ? quadrature::Extreme{area.value, {area.at}, area.fault} : quadrature::sampleHighest(atPoint, box);
  shortcuts.skipsProofs = skipsProof;
  if (skipsProof || std::isnan(result.value)) return result;
  if (!body.makeEnclosure) {
    workspace.unproved[&procedure] = intervals::Proof::NoEnclosure;
    return result;
  }

  const double sampled = result.value;
  const intervals::BoxFunction enclose = [&workspace, uncounted = body.makeEnclosure(box.size())](
                                             std::span<const intervals::Interval> piece,
                                             std::span<intervals::Enclosure> outputs) {
    const double work = uncounted(piece, outputs);
    workspace.work += work;
    return work;
  };
  intervals::Proof proof = intervals::Proof::Proved;
  if (isIntegral) {
    proof = quadrature::proveIntegral(alongLine, enclose, from, to, area);
    result = {area.value, {area.at}, area.fault};
  } else {
    result.value = atPoint(result.at);  // now with the nested searches proved
    if (!std::isnan(result.value)) proof = quadrature::proveHighest(atPoint, enclose, box, result);
  }
  if (proof != intervals::Proof::Proved) workspace.unproved[&procedure] = proof;
  if (result.value != sampled && !(std::abs(result.value - sampled) <= unnoticedCorrection * std::abs(sampled)))
    shortcuts.wasCorrected = true;
  return result;
}

}  // namespace camc::graph
