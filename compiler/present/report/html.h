// The ways in which text enters the page. All of them escape it, so a designer's words never become markup.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace camc::report {

std::string escaped(std::string_view text);

// Numbers and units as they are printed: "-1.5e8 kg*m^2" is "−1.5×10⁸ kg·m²". Not yet escaped.
std::string typeset(std::string_view quantity);

inline std::string quantity(std::string_view text) { return escaped(typeset(text)); }
inline std::string code(std::string_view text) { return "<code>" + escaped(text) + "</code>"; }

// One paragraph's text, with `code` marked.
std::string phrase(std::string_view text);

// A doc comment: paragraphs, lists, and the "Source:" and "Limits:" lines set apart.
std::string prose(std::string_view doc);

// An HTML element with the CSS class `kind`; empty if there is no content.
std::string element(std::string_view tag, std::string_view kind, std::string_view content);

// Cells are markup.
std::string row(const std::vector<std::string>& cells, std::string_view kind = "", std::string_view tag = "td");

// Nothing if there are no rows. Very many are cut short, with a remark.
std::string table(std::string_view kind, const std::vector<std::string>& headings,
                  const std::vector<std::string>& rows);

extern const std::string_view styleSheet;

}  // namespace camc::report
