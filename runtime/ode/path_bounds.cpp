#include "runtime/ode/path_bounds.h"

namespace camc::ode {
namespace {

using intervals::Interval;

constexpr double reachGrowth = 4;
constexpr double reachShrinking = 8;
// A reach below one step counts as none. From this one, two steps pass before a wider box is tried again.
constexpr double leastReach = 1.0 / 16;

}  // namespace

// States that the path does not follow are left without a value, and so is whatever reads them.
PathBounds::PathBounds(const Dynamics& dynamics, const SwitchedSystem& system, double until)
    : dynamics_(dynamics),
      system_(system),
      until_(until),
      box_(system.inputCount(), Interval::empty()),
      pieceBox_(box_) {}

void PathBounds::enclose(intervals::Box& box, std::vector<intervals::Enclosure>& outputs) const {
  system_.fillHeldInputs(box);
  outputs.resize(system_.readingSize());
  dynamics_.enclose(box, outputs);
}

void PathBounds::renew(const Path& step, double reach, bool keepsOldBox) {
  isTight_ = reach < 1;
  for (std::size_t i = 0; i < step.size(); ++i) {
    Interval range = step[i].range;
    if (!isTight_) {
      const double end = step[i].points.back();
      range.include(end + std::copysign(reach * range.width(), end - step[i].points[Path::degree - 1]));
      if (keepsOldBox && i > 0) range = hull(range, box_[i]);  // what swings comes back
    }
    box_[i] = range;
  }
  enclose(box_, enclosures_);
  standing_ = true;
  ++edition_;
}

void PathBounds::cover(const Path& step) {
  narrowings_ = 0;
  isTight_ = false;
  bool inside = standing_;
  for (std::size_t i = 0; inside && i < step.size(); ++i)
    inside = box_[i].low <= step[i].range.low && step[i].range.high <= box_[i].high;
  if (inside) return;
  if (standing_) reach_ *= reachGrowth;
  renew(step, std::min(reach_, until_ / step.duration()), standing_);
}

bool PathBounds::narrow(const Path& step) {
  if (isTight_) return false;
  reach_ = std::max(leastReach, std::min(reach_, until_ / step.duration()) / reachShrinking);
  renew(step, ++narrowings_ == 1 ? reach_ : 0, false);
  return true;
}

const intervals::Enclosure& PathBounds::over(const Path& piece, std::size_t output) {
  for (std::size_t i = 0; i < piece.size(); ++i) pieceBox_[i] = piece[i].range;
  enclose(pieceBox_, pieceEnclosures_);
  return pieceEnclosures_[output];
}

}  // namespace camc::ode
