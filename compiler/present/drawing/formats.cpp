#include "compiler/present/drawing/formats.h"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>

namespace camc::drawing {
namespace {

struct Layer {
  std::string_view dxfName;
  int dxfColour;
  std::string_view svgName;
  std::string_view svgColour;
  const Curve& curve;
};

std::vector<Layer> layersOf(const Outline& outline) {
  std::vector<Layer> layers{{"OUTLINE", 7, "outline", "black", outline.surface}};
  if (outline.pitch) layers.push_back({"PITCH", 5, "pitch", "blue", *outline.pitch});
  return layers;
}

struct Box {
  Point low;
  Point high;
};

Box boxAround(const std::vector<Layer>& layers) {
  Box box{layers.front().curve.vertices.front(), layers.front().curve.vertices.front()};
  for (const Layer& layer : layers) {
    for (const Point point : layer.curve.vertices) {
      box.low = {std::min(box.low.x, point.x), std::min(box.low.y, point.y)};
      box.high = {std::max(box.high.x, point.x), std::max(box.high.y, point.y)};
    }
  }
  return box;
}

// Never with an exponent, which some readers refuse. Eight places are well below the finest tolerance.
std::string decimal(double value) {
  std::string text = fmt::format("{:.8f}", value);
  text.erase(text.find_last_not_of('0') + 1);
  if (text.back() == '.') text.pop_back();
  return text == "-0" ? "0" : text;
}

std::size_t distinctVertices(const Curve& curve) { return curve.vertices.size() - (curve.closed ? 1 : 0); }

std::string caption(const Outline& outline) {
  return fmt::format("Made by camc. Millimetres; chord tolerance {} mm.", decimal(outline.tolerance));
}

// A DXF file is a run of groups: a code that says what follows, and a value.
class DxfWriter {
 public:
  enum Code {
    Type = 0,
    Text = 1,
    Name = 2,
    Description = 3,
    LineType = 6,
    LayerName = 8,
    Variable = 9,
    X = 10,
    Y = 20,
    Z = 30,
    PatternLength = 40,
    Colour = 62,
    VerticesFollow = 66,
    Integer = 70,
    Alignment = 72,
    Dashes = 73,
    Comment = 999,
  };

  template <class Value>
  DxfWriter& put(Code code, const Value& value) {
    text += fmt::format("{:>3}\n{}\n", static_cast<int>(code), value);
    return *this;
  }

  DxfWriter& put(Point point) { return put(X, decimal(point.x)).put(Y, decimal(point.y)).put(Z, 0); }

  void header(const Box& box) {
    constexpr int millimetres = 4;
    put(Type, "SECTION").put(Name, "HEADER");
    put(Variable, "$ACADVER").put(Text, "AC1009");
    put(Variable, "$INSUNITS").put(Integer, millimetres);
    put(Variable, "$EXTMIN").put(box.low);
    put(Variable, "$EXTMAX").put(box.high);
    put(Type, "ENDSEC");
  }

  void tables(const std::vector<Layer>& layers) {
    put(Type, "SECTION").put(Name, "TABLES");
    put(Type, "TABLE").put(Name, "LTYPE").put(Integer, 1);
    put(Type, "LTYPE").put(Name, "CONTINUOUS").put(Integer, 0).put(Description, "Solid line");
    put(Alignment, int{'A'}).put(Dashes, 0).put(PatternLength, 0).put(Type, "ENDTAB");
    put(Type, "TABLE").put(Name, "LAYER").put(Integer, layers.size());
    for (const Layer& layer : layers) {
      put(Type, "LAYER").put(Name, layer.dxfName).put(Integer, 0);
      put(Colour, layer.dxfColour).put(LineType, "CONTINUOUS");
    }
    put(Type, "ENDTAB").put(Type, "ENDSEC");
  }

  void entities(const std::vector<Layer>& layers) {
    put(Type, "SECTION").put(Name, "ENTITIES");
    for (const Layer& layer : layers) {
      put(Type, "POLYLINE").put(LayerName, layer.dxfName).put(VerticesFollow, 1).put(Point{});
      put(Integer, layer.curve.closed ? 1 : 0);
      for (std::size_t i = 0; i < distinctVertices(layer.curve); ++i) {
        put(Type, "VERTEX").put(LayerName, layer.dxfName).put(layer.curve.vertices[i]);
      }
      put(Type, "SEQEND").put(LayerName, layer.dxfName);
    }
    put(Type, "ENDSEC");
  }

  std::string text;
};

}  // namespace

std::string toDxf(const Outline& outline) {
  const std::vector<Layer> layers = layersOf(outline);
  DxfWriter dxf;
  dxf.put(DxfWriter::Comment, caption(outline));
  dxf.header(boxAround(layers));
  dxf.tables(layers);
  dxf.entities(layers);
  return dxf.put(DxfWriter::Type, "EOF").text;
}

std::string toCsv(const Outline& outline) {
  const auto cells = [](Point point) { return decimal(point.x) + ',' + decimal(point.y); };
  std::string text = outline.pitch ? "x [mm],y [mm],pitch_x [mm],pitch_y [mm]\n" : "x [mm],y [mm]\n";
  for (std::size_t i = 0; i < outline.surface.vertices.size(); ++i) {
    text += cells(outline.surface.vertices[i]);
    if (outline.pitch) text += ',' + cells(outline.pitch->vertices[i]);
    text += '\n';
  }
  return text;
}

std::string toSvg(const Outline& outline) {
  const std::vector<Layer> layers = layersOf(outline);
  const auto [low, high] = boxAround(layers);
  const double margin = std::max(high.x - low.x, high.y - low.y) / 50;
  std::string text =
      fmt::format(R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}mm" height="{1}mm" viewBox="{2} {3} {0} {1}">)"
                  "\n<desc>{4}</desc>\n",
                  decimal(high.x - low.x + 2 * margin), decimal(high.y - low.y + 2 * margin), decimal(low.x - margin),
                  decimal(-high.y - margin), caption(outline));
  for (const Layer& layer : layers) {
    text += fmt::format(R"(<path id="{}" fill="none" stroke="{}" stroke-width="{}" d=")", layer.svgName,
                        layer.svgColour, decimal(margin / 10));
    for (std::size_t i = 0; i < distinctVertices(layer.curve); ++i) {
      const Point point = layer.curve.vertices[i];
      text += fmt::format("{}{} {}\n", i == 0 ? 'M' : 'L', decimal(point.x), decimal(-point.y));
    }
    text += layer.curve.closed ? "Z\"/>\n" : "\"/>\n";
  }
  return text + "</svg>\n";
}

}  // namespace camc::drawing
