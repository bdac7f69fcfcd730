// A plate's outline and holes as lines and arcs, checked to enclose one piece of material. It is moved and scaled to
// lie within 1 of the origin, so that the rest of the folder need not think of units.
#pragma once

#include "runtime/plates/piece.h"
#include "runtime/plates/plate.h"

namespace camc::plates {

class Boundary {
 public:
  // Throws a PlateFault if the outline crosses itself, a fillet does not fit, or a hole is not clear of the rest.
  explicit Boundary(const Plate& plate);

  // The outline, anticlockwise, and then each hole as four clockwise quarters.
  const std::vector<Piece>& pieces() const { return pieces_; }
  const Piece& operator[](int index) const { return pieces_[static_cast<std::size_t>(index)]; }
  int count() const { return static_cast<int>(pieces_.size()); }

  // Null if its fillets take all of the edge.
  const Piece* edge(int number) const;
  // In the material, where the piece starts.
  double angleBefore(const Piece& piece) const;
  // The number of the corner at which a piece of the outline starts.
  int cornerBefore(const Piece& piece) const;
  double area() const;

  // The longer side of the box round the corners, which is 1 here.
  double size() const { return size_; }
  Point unscaled(Point point) const { return middle_ + size_ * point; }

 private:
  Point scaled(Point point) const { return (1 / size_) * (point - middle_); }
  void measure(const Plate& plate);
  void addOutline(const Plate& plate);
  void addHoles(const Plate& plate);
  void link(std::size_t first);
  void checkClearances() const;

  std::vector<Piece> pieces_;
  Point middle_;
  double size_ = 0;
  int corners_ = 0;
  bool reversed_ = false;  // the corners were given clockwise
};

// How far from its corner a fillet of radius 1 meets each edge.
double setbackPerRadius(const Plate& plate, std::size_t corner);

}  // namespace camc::plates
