// Writes known values in seeded random styles. They must come back exactly or be refused, and a spoilt cell must
// always be refused.
#include <cmath>
#include <random>

#include "tests/unit/runtime/tables/reading.h"

using namespace camc::tables;

namespace {

class Writer {
 public:
  explicit Writer(unsigned seed) : random_(seed) {
    delimiter_ = oneOf({",", ",", ";", "\t", " ", "   ", ", "});
    mark_ = oneOf({".", ","});
    group_ = oneOf({"", "", "", "\u00A0", mark_ == "." ? "," : "", delimiter_[0] == ' ' ? "" : " "});
    decimals_ = below(5);
    width_ = 1 + below(4);
    wanted_ = below(width_);
    hasHeader = below(4) > 0;
    for (std::size_t i = 0; i < width_; ++i) fillers_.push_back(below(6));
    for (std::size_t rows = 1 + below(12); rows > 0; --rows) {
      const auto size = static_cast<int>(std::pow(10, decimals_ + 1 + below(4)));
      const int digits = static_cast<int>(below(size)) - size / 5;
      values.push_back(digits / std::pow(10, decimals_));
    }
  }

  std::string text(bool spoilt) {
    const std::string end = oneOf({"\n", "\r\n"});
    std::string text = oneOf({"", "", "Rig 4, run 17" + end + end, "# logger export" + end, "Test report" + end});
    const std::vector<std::string> names{"time [s]", "speed", "temp (°C)", "gauge"};
    if (hasHeader) text += row([&](std::size_t i) { return i == wanted_ ? "force [kN]" : names[i]; }) + end;
    const std::size_t bad = spoilt ? below(values.size()) : values.size();
    for (std::size_t r = 0; r < values.size(); ++r) {
      const std::string cell = r == bad ? oneOf({"NaN", "#N/A", "12x", "-"}) : written(values[r]);
      text += row([&](std::size_t i) { return i == wanted_ ? cell : filler(fillers_[i], r); }) + end;
      if (below(20) == 0) text += end;
    }
    return text;
  }

  ColumnKey key() { return hasHeader && below(2) == 0 ? ColumnKey("force") : ColumnKey(wanted_ + 1); }

  bool hasHeader;
  std::vector<double> values;

 private:
  std::size_t below(std::size_t limit) { return random_() % limit; }
  std::string oneOf(const std::vector<std::string>& choices) { return choices[below(choices.size())]; }

  [[nodiscard]] std::string written(double value) const {
    std::string text = fmt::format("{:.{}f}", value, decimals_);
    const std::size_t whole = std::min(text.find('.'), text.size());
    if (whole < text.size()) text.replace(whole, 1, mark_);
    if (std::abs(value) >= 1000) text.insert(whole - 3, group_);
    return width_ > 1 && delimiter_[0] == ',' && text.find(',') != std::string::npos ? '"' + text + '"' : text;
  }

  [[nodiscard]] std::string filler(std::size_t kind, std::size_t row) const {
    switch (kind) {
      case 0: return fmt::format("05.01.2024T10:00:{:02}", row);
      case 1: return fmt::format("M{}", row);
      case 2: return "left";
      case 3: return written(static_cast<double>(row) / 4);
      default: return std::to_string(row * 50);
    }
  }

  std::string row(const std::function<std::string(std::size_t)>& cellAt) const {
    std::string text = cellAt(0);
    for (std::size_t i = 1; i < width_; ++i) text += delimiter_ + cellAt(i);
    return text;
  }

  std::mt19937 random_;
  std::string delimiter_, mark_, group_;
  std::size_t decimals_, width_, wanted_;
  std::vector<std::size_t> fillers_;
};

constexpr unsigned trials = 3000;

}  // namespace

TEST_CASE("a table in any style is read right or refused, and seldom refused") {
  unsigned refused = 0;
  for (unsigned seed = 0; seed < trials; ++seed) {
    Writer writer(seed);
    const std::string text = writer.text(false);
    const ColumnKey key = writer.key();
    INFO(text, "gave ", read(text, key));
    const auto outcome = columnOf(text, key);
    if (const auto* column = std::get_if<Column>(&outcome)) {
      CHECK(*column->values == writer.values);
      CHECK(column->unit.spelling == (writer.hasHeader ? "kN" : ""));
    } else {
      CHECK(read(text, key) == Contains("two ways"));
      ++refused;
    }
  }
  CHECK(refused < trials / 15);
}

TEST_CASE("a spoilt cell is refused in any style") {
  for (unsigned seed = 0; seed < trials; ++seed) {
    Writer writer(seed);
    const std::string text = writer.text(true);
    INFO(text);
    CHECK(read(text, writer.key()) == Contains("refused"));
  }
}
