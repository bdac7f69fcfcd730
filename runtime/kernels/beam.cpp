#include "runtime/kernels/beam.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <utility>

#include "runtime/kernels/fault.h"

namespace camc::kernels {
namespace {

// A place where something changes. Between two of them the beam is uniform and carries no point load.
struct BeamStation {
  enum class Kind { StepEnd, Support, Point };

  double at = 0;
  Kind kind = Kind::StepEnd;
  std::size_t index = 0;  // among its kind
  std::size_t step = 0;   // of the stretch that ends here
};

// In order along the beam. Scatter or a difference step may put one a little past an end: the end step reaches to it.
std::vector<BeamStation> stationsOf(const SteppedBeam& beam) {
  if (beam.ends.empty() || beam.supports.size() < 2) throw KernelFault("a beam needs a step and two supports");
  if (!std::ranges::all_of(beam.rigidities, [](double rigidity) { return rigidity > 0; }))
    throw KernelFault("a step has no stiffness: its bore must be less than its diameter");
  std::vector<BeamStation> stations;
  stations.reserve(beam.ends.size() + beam.supports.size() + beam.points.size());
  auto add = [&](std::span<const double> places, BeamStation::Kind kind) {
    for (std::size_t i = 0; i < places.size(); ++i) stations.push_back({places[i], kind, i});
  };
  add(beam.ends, BeamStation::Kind::StepEnd);
  add(beam.supports, BeamStation::Kind::Support);
  add(beam.points, BeamStation::Kind::Point);
  std::ranges::sort(stations, {}, &BeamStation::at);
  std::size_t step = 0;
  double lastSupport = -HUGE_VAL;
  for (BeamStation& station : stations) {
    station.step = step;
    if (station.kind == BeamStation::Kind::StepEnd) step = std::min(step + 1, beam.ends.size() - 1);
    if (station.kind != BeamStation::Kind::Support) continue;
    if (station.at == lastSupport) throw KernelFault("two supports are in one place");
    lastSupport = station.at;
  }
  return stations;
}

// The bending moment is that of the loads to the left, plus that of the reactions, which is straight between supports.
// This is one support's row of the equations for the latter. It says that the slope has no kink there.
struct ThreeMomentRow {
  double at = 0;
  std::size_t support = 0;
  double own = 0;       // the kink from a unit moment at this support,
  double withNext = 0;  // from one at the next,
  double ofLoads = 0;   // and from the loads
};

std::vector<ThreeMomentRow> threeMomentRows(const SteppedBeam& beam, std::span<const double> forces) {
  const std::vector<BeamStation> stations = stationsOf(beam);
  std::vector<ThreeMomentRow> rows;
  for (const BeamStation& station : stations) {
    if (station.kind == BeamStation::Kind::Support) rows.push_back({station.at, station.index});
  }
  std::size_t passed = 0;
  double from = 0;
  double shear = 0;
  double moment = 0;
  for (const BeamStation& station : stations) {
    const double length = station.at - from;
    if (passed > 0 && passed < rows.size()) {
      ThreeMomentRow& left = rows[passed - 1];
      ThreeMomentRow& right = rows[passed];
      // Simpson's rule, which is exact for these products of two straight lines.
      for (const auto& [share, sixths] : {std::pair(0.0, 1), std::pair(0.5, 4), std::pair(1.0, 1)}) {
        const double weight = sixths * length / (6 * beam.rigidities[station.step]);
        const double along = (from - left.at + share * length) / (right.at - left.at);
        const double here = moment + shear * share * length;
        left.own += weight * (1 - along) * (1 - along);
        left.withNext += weight * (1 - along) * along;
        left.ofLoads += weight * (1 - along) * here;
        right.own += weight * along * along;
        right.ofLoads += weight * along * here;
      }
    }
    moment += shear * length;
    from = station.at;
    if (station.kind == BeamStation::Kind::Point) shear += forces[station.index];
    if (station.kind == BeamStation::Kind::Support) ++passed;
  }
  return rows;
}

// The imaginary part is a tiny step that carries the derivative by the squared frequency.
using Stepped = std::complex<double>;

// The amplitudes at one section of a vibrating beam.
struct SectionState {
  Stepped deflection, slope, moment, shear;
};

// Krylov's functions of a uniform stretch, each divided by its leading power of the wave number: the sums over n of
// quartic^n length^(4n + k) / (4n + k)!, for k from 0 to 3.
std::array<Stepped, 4> krylovFunctions(Stepped quartic, double length) {
  // Below the lowest frequency no stretch is longer than a clamped beam's wave, and for that these reach rounding.
  constexpr int terms = 9;
  std::array<Stepped, 4> sums{};
  Stepped term = 1;
  for (int n = 0; n < terms; ++n, term *= quartic) {
    for (int k = 0; k < 4; ++k) {
      sums[k] += term;
      term *= length / (4 * n + k + 1);
    }
  }
  return sums;
}

class VibratingBeam {
 public:
  VibratingBeam(const SteppedBeam& beam, std::span<const double> massesPerLength, std::span<const double> pointMasses)
      : beam_(beam), stations_(stationsOf(beam)), massesPerLength_(massesPerLength), pointMasses_(pointMasses) {}

  // Zero at each natural frequency. It is scaled by a real factor, which Newton's step does not feel.
  Stepped determinant(Stepped squared) const {
    // Every motion of the part to the left is a mix of two.
    std::array<SectionState, 2> motions{SectionState{1, 0, 0, 0}, SectionState{0, 1, 0, 0}};
    double from = std::min(0.0, stations_.front().at);
    for (const BeamStation& station : stations_) {
      carry(motions, station.step, station.at - from, squared);
      from = station.at;
      if (station.kind == BeamStation::Kind::Support) motions = {heldStill(motions), SectionState{0, 0, 0, 1}};
      if (station.kind != BeamStation::Kind::Point) continue;
      for (SectionState& motion : motions) motion.shear += pointMasses_[station.index] * squared * motion.deflection;
    }
    return motions[0].moment * motions[1].shear - motions[1].moment * motions[0].shear;
  }

 private:
  void carry(std::array<SectionState, 2>& motions, std::size_t step, double length, Stepped squared) const {
    const double rigidity = beam_.rigidities[step];
    const Stepped inertia = massesPerLength_[step] * squared;
    const Stepped quartic = inertia / rigidity;
    const auto [s, t, u, v] = krylovFunctions(quartic, length);
    for (SectionState& motion : motions) {
      const auto [deflection, slope, moment, shear] = motion;
      motion = {s * deflection + t * slope + (u * moment + v * shear) / rigidity,
                quartic * v * deflection + s * slope + (t * moment + u * shear) / rigidity,
                inertia * (u * deflection + v * slope) + s * moment + t * shear,
                inertia * (t * deflection + u * slope) + quartic * v * moment + s * shear};
    }
  }

  // The mix that has no deflection here. Its shear does not matter, since the support adds any that is needed.
  static SectionState heldStill(const std::array<SectionState, 2>& motions) {
    const auto& [a, b] = motions;
    const Stepped slope = a.deflection * b.slope - b.deflection * a.slope;
    const Stepped moment = a.deflection * b.moment - b.deflection * a.moment;
    const double size = std::abs(slope.real()) + std::abs(moment.real());  // or many spans would overflow
    return {0, slope / size, moment / size, 0};
  }

  const SteppedBeam& beam_;
  std::vector<BeamStation> stations_;
  std::span<const double> massesPerLength_;
  std::span<const double> pointMasses_;
};

}  // namespace

std::vector<double> supportReactions(const SteppedBeam& beam, std::span<const double> forces) {
  std::vector<ThreeMomentRow> rows = threeMomentRows(beam, forces);
  const std::size_t last = rows.size() - 1;
  // The reactions' moment is zero at the first support. From the last one on, it cancels that of all the loads.
  std::vector<double> moments(rows.size());
  double total = 0;
  for (std::size_t i = 0; i < forces.size(); ++i) {
    total += forces[i];
    moments[last] -= forces[i] * (rows[last].at - beam.points[i]);
  }
  // Thomas's algorithm. The matrix is positive definite, so it needs no pivoting.
  for (std::size_t i = 2; i < last; ++i) {
    const double factor = rows[i - 1].withNext / rows[i - 1].own;
    rows[i].own -= factor * rows[i - 1].withNext;
    rows[i].ofLoads -= factor * rows[i - 1].ofLoads;
  }
  for (std::size_t i = last - 1; i > 0; --i)
    moments[i] = -(rows[i].ofLoads + rows[i].withNext * moments[i + 1]) / rows[i].own;

  std::vector<double> reactions(rows.size());
  double shearBefore = 0;
  for (std::size_t i = 0; i <= last; ++i) {
    const double shear = i < last ? (moments[i + 1] - moments[i]) / (rows[i + 1].at - rows[i].at) : -total;
    reactions[rows[i].support] = shear - shearBefore;
    shearBefore = shear;
  }
  return reactions;
}

// The determinant is a product of factors 1 - squared / root, whose roots are all real and positive. So Newton's method
// from zero rises to the lowest and never passes it, however close the next one lies. Its first step is Dunkerley's
// estimate.
double lowestFrequency(const SteppedBeam& beam, std::span<const double> massesPerLength,
                       std::span<const double> pointMasses) {
  constexpr double imaginaryStep = 1e-30;
  constexpr double lastStep = 1e-12;  // as a share of the root
  constexpr int mostSteps = 100'000;  // it takes about six, and one more for each span
  const VibratingBeam vibrating(beam, massesPerLength, pointMasses);
  double squared = 0;
  double before = HUGE_VAL;
  for (int i = 0; i < mostSteps; ++i) {
    const Stepped value = vibrating.determinant({squared, imaginaryStep});
    const double step = value.real() == 0 ? 0 : -imaginaryStep * value.real() / value.imag();
    // Each step is shorter than the one before. One that is not is rounding, as at a double root.
    if (step <= 0 || step >= before) return std::sqrt(squared);
    squared += step;
    before = step;
    if (!(step > lastStep * squared)) return std::sqrt(squared);
  }
  throw KernelFault("the lowest natural frequency was not found");
}

}  // namespace camc::kernels
