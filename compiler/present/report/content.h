// What a report says, apart from how it is written down. html.h and markdown.h write it, and escape all of its text,
// so a designer's words never become markup.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "compiler/present/explain/term.h"

namespace camc::report {

// Words on one line.
struct Text {
  enum class Face { Plain, Code, Strong, Faint };
  struct Run {
    Face face = Face::Plain;
    std::string words;
  };

  Text() = default;
  Text(const char* words) : Text(std::string(words)) {}
  Text(std::string words, Face face = Face::Plain);

  Text& operator+=(const Text& more);
  friend Text operator+(Text text, const Text& more) { return text += more; }
  bool empty() const { return runs.empty(); }
  std::string plain() const;

  std::vector<Run> runs;
};

// Numbers and units as they are printed: "-1.5e8 kg*m^2" is "−1.5×10⁸ kg·m²".
std::string typeset(std::string_view quantity);

// At most so many characters, the last of them "…".
std::string shortened(const std::string& words, std::size_t most);

inline Text code(std::string words) { return {std::move(words), Text::Face::Code}; }
inline Text strong(std::string words) { return {std::move(words), Text::Face::Strong}; }
inline Text faint(std::string words) { return {std::move(words), Text::Face::Faint}; }
// What stands between backticks is code.
Text phrase(std::string_view words);
Text joined(const std::vector<Text>& items, const char* between = ", ");

// A `role` is a class of the style sheet.

struct Heading {
  int level = 2;
  Text text;
  std::string place;  // "design.cam:12"
};

struct Paragraph {
  Text text;
  std::string_view role;  // an "item" belongs to a list
};

struct Row {
  std::vector<Text> cells;
  std::string_view role;
};

struct Table {
  std::string_view role;
  std::vector<Text> headings;
  std::vector<Row> rows;
};

// One line of working, such as `name = symbols = numbers = result`.
struct Formula {
  struct Side {
    std::string relation;  // a sign or a word before it
    explain::Term term;
  };

  std::vector<Side> sides;
  std::string result;       // "150 MPa"
  std::string_view remark;  // after the result: "at the start"
  std::optional<bool> holds;
};

struct Figure {
  std::string title;
  std::string svg;
  bool wide = false;  // it takes a whole row
};

struct Block;
using Blocks = std::vector<Block>;

// Blocks that belong together, such as one step of the working.
struct Group {
  std::string_view role;
  Blocks blocks;
  std::string place;
};

struct Block {
  std::variant<Heading, Paragraph, Table, Formula, Figure, Group> content;
};

// Whatever is empty is not added.
Blocks& operator+=(Blocks& blocks, Blocks more);
Blocks& operator+=(Blocks& blocks, Heading heading);
Blocks& operator+=(Blocks& blocks, Paragraph paragraph);
Blocks& operator+=(Blocks& blocks, Formula formula);
Blocks& operator+=(Blocks& blocks, Figure figure);
Blocks& operator+=(Blocks& blocks, Group group);
// A very long one is cut short, with a remark.
Blocks& operator+=(Blocks& blocks, Table table);

template <typename... Parts>
Blocks blocksOf(Parts&&... parts) {
  Blocks blocks;
  ((blocks += std::forward<Parts>(parts)), ...);
  return blocks;
}

inline Paragraph aside(std::string_view words) { return {phrase(words), "aside"}; }
inline Group notice(Text text) { return {"warning", blocksOf(Paragraph{std::move(text)})}; }
// Nothing if there is no content.
Blocks titled(const std::string& title, Blocks content);

// A doc comment: paragraphs, lists, and the "Source:" and "Limits:" lines set apart.
Blocks prose(std::string_view doc);

struct Document {
  std::string title;
  std::string footer;  // of each printed page
  bool brief = false;
  Blocks blocks;
};

}  // namespace camc::report
