#include "specimens/check.hpp"

#include "specimens/deck_view.hpp"

namespace stanchion {
namespace {

struct MeshIsBuilt : std::exception {};

class StopAtMesh : public FieldSink {
 public:
  [[nodiscard]] bool wanted() const override { return true; }
  void begin(const FieldMesh& /*mesh*/) override { throw MeshIsBuilt(); }
};

Result analyse_up_to_mesh(const Kind& kind, Inputs& inputs) {
  Result result{.notes = {"This kind has no drawing."}};
  StopAtMesh sink;
  try {
    result.warnings = kind.analyse(inputs, {.figures = false, .fields = &sink}).warnings;
  } catch (const MeshIsBuilt&) {
    // So the inputs were accepted.
  }
  return result;
}

}  // namespace

Result check_case(const Kind& kind, const Value& values) {
  Inputs inputs(kind.parameters, values);
  Result result;
  if (kind.preview) {
    result = kind.preview(inputs);
  } else if (kind.to_deck != nullptr) {
    Messages of_export_only;
    show_deck(kind.to_deck(inputs, of_export_only), result);
  } else {
    result = analyse_up_to_mesh(kind, inputs);
  }
  result.inputs = inputs.record();
  return result;
}

}  // namespace stanchion
