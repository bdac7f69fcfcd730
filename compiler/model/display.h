// How numbers in SI are put before the designer: in which unit, and to how many digits.
#pragma once

#include <optional>
#include <string>

namespace camc::model {

inline constexpr int usualDigits = 5;
inline constexpr int allDigits = 17;  // enough to tell any two doubles apart

enum class UnitSystem { Si, Us };

// What the reader asked for. It never changes a value.
struct Display {
  std::optional<UnitSystem> units;
  std::optional<int> digits;
};

struct DisplayUnit {
  std::string text;
  double scale = 1;                // in SI; differences and errors are converted by this alone
  std::optional<double> icePoint;  // of a temperature scale: its reading at 0 °C

  double toSi(double reading) const {
    return icePoint ? (reading - *icePoint) * scale + icePointInSi : reading * scale;
  }
  double fromSi(double si) const { return icePoint ? readingAt(si) : si / scale; }
  // The unit in which the difference of two such values is shown.
  DisplayUnit ofDifferences() const;

  static constexpr double icePointInSi = 273.15;

 private:
  double readingAt(double kelvin) const;
};

// To so many significant digits, but with all the whole ones, and without an exponent where that is easier to read.
std::string showNumber(double value, int digits = usualDigits);

// The same to the digits that the reader asked for, if any. Then whole digits are rounded too.
std::string showNumber(double value, const Display& display, int otherwise = usualDigits);

}  // namespace camc::model
