// The solution on one mesh, with estimates of its errors, and the refinement that they call for.
#pragma once

#include "runtime/plates/displacements.h"

namespace camc::plates {

// Relative errors.
struct Accuracy {
  double work = 0;
  double stress = 0;
  double move = 0;

  bool meets(Accuracy wanted) const { return work <= wanted.work && stress <= wanted.stress && move <= wanted.move; }
};

struct Peak {
  double value = 0;
  Point at;
};

class Solution {
 public:
  Solution(const Problem& problem, const Mesh& mesh);

  // Into how many each element should be divided, to reach that accuracy or to come a good step closer.
  Indexed<double> divisionsFor(Accuracy wanted) const;

  Elements elements;
  Displacements displacements;
  Indexed<Stress> stresses;  // recovered, by node
  double work = 0;           // of the loads, corrected by its estimated error
  Peak peak;                 // of the von Mises stress, outside the zones
  Peak largestMove;
  Accuracy accuracy;    // that of the stress is 0 if there is a sharp corner, since it cannot be improved
  double rounding = 0;  // the part of each error that a finer mesh would only make worse

 private:
  struct Indicator {
    double energy = 0;   // the work of the error
    double strain = 0;   // the work of its own stress
    double stress = 0;   // the largest error
    double highest = 0;  // the largest stress outside the zones; negative if it lies wholly within one
    double atPeak = 0;   // what its error may do to the largest stress
    double atMove = 0;   // and to the largest movement
    Point centre;
    double size = 0;
    double area = 0;
    int depth = 0;  // it lies within about 2^-depth of the peak
    bool isNearZone = false;
    bool spansPart = false;  // all its corners are on the boundary

    // The error is in balance within the element, so it fades with the square of the distance or faster.
    double errorAt(double squaredDistance) const { return stress * size * size / (size * size + 4 * squaredDistance); }
  };

  // Sums over the elements of some depth or more.
  struct Region {
    double energy = 0;
    double strain = 0;
    double roots = 0;  // the cube roots of their energies
  };

  Indexed<Region> regions() const;
  void estimateErrors(const Problem& problem);
  void findPeak(const Problem& problem);
  void weighErrors();
  void findLargestMove();

  Indexed<Indicator> indicators_;
};

}  // namespace camc::plates
