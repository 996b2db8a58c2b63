#include "specimens/check.hpp"

#include "core/error.hpp"
#include "specimens/deck_view.hpp"

namespace stanchion {
namespace {

struct MeshIsBuilt : std::exception {};

/// Keeps the mesh as a deck without loads, which is what can be drawn.
struct StopAtMesh : FieldSink {
  Deck deck{.materials = {{}}, .sections = {{}}};

  [[nodiscard]] bool wanted() const override { return true; }
  void begin(const FieldMesh& mesh) override {
    deck.nodes = mesh.nodes;
    for (const std::vector<int>& cell : mesh.cells) {
      const char* type = cell.size() == 2 ? "T3D2" : (cell.size() == 4 ? "S4" : "C3D8");
      deck.elements.push_back({find_element_type(type), cell, 0});
    }
    throw MeshIsBuilt();
  }
};

Result from_analysis(const Kind& kind, Inputs& inputs) {
  Result result;
  StopAtMesh sink;
  try {
    result.warnings = kind.analyse(inputs, {.figures = false, .fields = &sink}).warnings;
    result.notes.emplace_back("This case has no mesh, and so no drawing.");
  } catch (const MeshIsBuilt&) {
    show_deck(sink.deck, result);
  }
  return result;
}

Result from_export(const Kind& kind, Inputs& inputs) {
  Result result;
  try {
    Messages of_export_only;
    show_deck(kind.to_deck(inputs, of_export_only), result);
  } catch (const InputError&) {
    // Not every valid case can be exported. One that is not valid is refused again.
    return from_analysis(kind, inputs);
  }
  return result;
}

}  // namespace

Result check_case(const Kind& kind, const Value& values) {
  Inputs inputs(kind.parameters, values);
  const auto from_model = kind.to_deck != nullptr ? from_export : from_analysis;
  Result result = kind.preview ? kind.preview(inputs) : from_model(kind, inputs);
  result.inputs = inputs.record();
  return result;
}

}  // namespace stanchion
