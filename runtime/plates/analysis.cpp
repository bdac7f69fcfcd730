#include "runtime/plates/analysis.h"

#include <algorithm>
#include <list>

#include "runtime/plates/rounded_plate.h"

namespace camc::plates {
namespace {

constexpr int mostRounds = 24;
// Bounds the time that one plate can take, in elements solved.
constexpr std::size_t mostWork = 8 * mostElements;
// A rounded plate's mesh is made this much better than wanted, so that it is still good enough when it has been moved.
constexpr double marginForMoving = 0.75;

// The latest results of a function of a plate, and its faults too.
template <typename Result>
class Recent {
 public:
  explicit Recent(std::size_t most) : most_(most) {}

  template <typename Compute>
  std::shared_ptr<const Result> get(const Plate& plate, Compute compute) {
    if (const auto known = std::ranges::find(entries_, plate, &Entry::plate); known != entries_.end()) {
      entries_.splice(entries_.begin(), entries_, known);
    } else {
      try {
        entries_.push_front({plate, std::make_shared<const Result>(compute())});
      } catch (const PlateFault& fault) {
        entries_.push_front({plate, nullptr, fault.what()});
      }
      if (entries_.size() > most_) entries_.pop_back();
    }
    if (entries_.front().result == nullptr) throw PlateFault(entries_.front().fault);
    return entries_.front().result;
  }

 private:
  struct Entry {
    Plate plate;
    std::shared_ptr<const Result> result;
    std::string fault;
  };

  std::size_t most_;
  std::list<Entry> entries_;
};

Solution refineUntil(Accuracy wanted, const Problem& problem, Mesh& mesh) {
  std::size_t work = 0;
  for (int round = 1;; ++round) {
    Solution solution(problem, mesh);
    const std::size_t count = solution.elements.nodesOf.size();
    work += count;
    // Once rounding is the larger part of the error, a finer mesh would be worse.
    wanted.work = std::max(wanted.work, 2 * solution.rounding);
    wanted.stress = std::max(wanted.stress, 2 * wanted.work);
    wanted.move = std::max(wanted.move, 3 * wanted.work);
    if (solution.accuracy.meets(wanted) || round == mostRounds || work > mostWork) return solution;
    mesh.refine(problem.boundary, solution.divisionsFor(wanted));
    if (mesh.triangulation().triangles.size() == count) return solution;
  }
}

struct FittedMesh {
  Boundary boundary;
  Mesh mesh;
};

// The mesh of a rounded plate, moved onto this one. Nothing if rounding changes the plate too much, as it does where a
// hole nearly touches an edge.
std::optional<Mesh> borrowedMesh(const Plate& plate, const Problem& problem, Accuracy wanted, double stepsPerOctave) {
  const Plate rounded = roundedPlate(plate, stepsPerOctave);
  const auto fit = [&] {
    const Problem near(rounded);
    Mesh mesh(near.boundary);
    refineUntil({marginForMoving * wanted.work, marginForMoving * wanted.stress, marginForMoving * wanted.move}, near,
                mesh);
    return FittedMesh{near.boundary, std::move(mesh)};
  };
  try {
    // The coarsest mesh shows cheaply whether the rounded plate is near enough.
    const Problem near(rounded);
    const bool isAlike =
        near.zones.size() == problem.zones.size() && near.sharpCorner.empty() == problem.sharpCorner.empty();
    if (!isAlike || !Mesh(near.boundary).moved(near.boundary, problem.boundary)) return std::nullopt;
    constexpr std::size_t mostMeshesKept = 64;
    thread_local Recent<FittedMesh> meshes(mostMeshesKept);
    const std::shared_ptr<const FittedMesh> fitted = meshes.get(rounded, fit);
    return fitted->mesh.moved(fitted->boundary, problem.boundary);
  } catch (const PlateFault&) {
    return std::nullopt;
  }
}

Problem loadedProblem(const Plate& plate) {
  Problem problem(plate);
  if (!problem.isLoaded) throw PlateFault("the plate has no load: add an `edge_load` with a force");
  return problem;
}

Analysis analyseFrom(Mesh mesh, Problem problem, Accuracy wanted) {
  Solution solution = refineUntil(wanted, problem, mesh);
  return {std::move(problem), std::move(solution)};
}

}  // namespace

Analysis analyse(const Plate& plate, Accuracy wanted) {
  const Problem problem = loadedProblem(plate);
  return analyseFrom(Mesh(problem.boundary), problem, wanted);
}

std::shared_ptr<const Analysis> analyse(const Plate& plate) {
  constexpr std::size_t mostPlatesKept = 16;
  thread_local Recent<Analysis> analyses(mostPlatesKept);
  return analyses.get(plate, [&] {
    const Problem problem = loadedProblem(plate);
    for (const double stepsPerOctave : {4, 32}) {
      if (std::optional<Mesh> mesh = borrowedMesh(plate, problem, usualAccuracy, stepsPerOctave))
        return analyseFrom(std::move(*mesh), problem, usualAccuracy);
    }
    return analyse(plate, usualAccuracy);
  });
}

}  // namespace camc::plates
