// Packs XML into a workbook, for the tests and the fuzzer. The parts are stored, not compressed.
#pragma once

#include <zlib.h>

#include <map>
#include <string>

using Parts = std::map<std::string, std::string>;

inline std::string zipOf(const Parts& parts) {
  const auto bytes = [](std::size_t value, int count) {
    std::string littleEndian;
    for (int i = 0; i < count; ++i) littleEndian += static_cast<char>(value >> (8 * i));
    return littleEndian;
  };
  std::string entries, directory;
  for (const auto& [name, content] : parts) {
    const auto checksum = crc32_z(0, reinterpret_cast<const Bytef*>(content.data()), content.size());
    const std::string header = bytes(20, 2) + bytes(0, 8) + bytes(checksum, 4) + bytes(content.size(), 4) +
                               bytes(content.size(), 4) + bytes(name.size(), 2) + bytes(0, 2);
    directory.append("PK\1\2").append(bytes(20, 2)).append(header).append(10, '\0');
    directory.append(bytes(entries.size(), 4)).append(name);
    entries.append("PK\3\4").append(header).append(name).append(content);
  }
  return entries + directory + "PK\5\6" + bytes(0, 4) + bytes(parts.size(), 2) + bytes(parts.size(), 2) +
         bytes(directory.size(), 4) + bytes(entries.size(), 4) + bytes(0, 2);
}

// One sheet called "Run", laid out as Excel does. Styles 1 to 5 are a date, a date and time, a percentage, a duration,
// and a number with "days" after it. The shared strings are "time", "force [kN]" in two runs, and "note".
inline Parts partsWithSheet(const std::string& sheet) {
  return {{"_rels/.rels", R"(<Relationships><Relationship Id="rId1" Type="x/officeDocument" Target="xl/workbook.xml"/>
        </Relationships>)"},
          {"xl/workbook.xml", R"(<workbook xmlns:r="r"><sheets><sheet name="Run" r:id="rId1"/></sheets></workbook>)"},
          {"xl/_rels/workbook.xml.rels", R"(<Relationships>
        <Relationship Id="rId1" Type="x/worksheet" Target="worksheets/sheet1.xml"/>
        <Relationship Id="rId2" Type="x/styles" Target="styles.xml"/>
        <Relationship Id="rId3" Type="x/sharedStrings" Target="sharedStrings.xml"/>
        <Relationship Id="rId4" Type="x/worksheet" Target="/xl/worksheets/Other.xml"/>
        <Relationship Id="rId5" Type="x/chartsheet" Target="chartsheets/sheet1.xml"/></Relationships>)"},
          {"xl/styles.xml", R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-422]dd\.mm\.yyyy\ hh:mm;@"/>
        <numFmt numFmtId="165" formatCode="[Red]0.0 &quot;days&quot;"/></numFmts>
        <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/>
        <xf numFmtId="164"/><xf numFmtId="10"/><xf numFmtId="46"/><xf numFmtId="165"/></cellXfs></styleSheet>)"},
          {"xl/sharedStrings.xml", R"(<sst><si><t>time</t></si><si><r><rPr><b/></rPr><t>force</t></r>
        <r><t xml:space="preserve">_x000D_&#10;[kN]</t></r><rPh><t>guide</t></rPh></si><si><t>note</t></si></sst>)"},
          {"xl/worksheets/sheet1.xml", sheet}};
}
