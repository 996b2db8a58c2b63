#include "solver/analysis/field_output.hpp"

#include <fmt/core.h>

#include <utility>

namespace stanchion::inline solver_analysis {
namespace {

std::vector<Field> movements(const std::vector<NodeState>& nodes) {
  std::vector<Field> fields = {{"displacement", Field::Place::nodes, 3},
                               {"rotation", Field::Place::nodes, 3}};
  for (const NodeState& node : nodes) {
    fields[0].values.insert(fields[0].values.end(), {node.u[ux], node.u[uy], node.u[uz]});
    fields[1].values.insert(fields[1].values.end(), {node.u[rx], node.u[ry], node.u[rz]});
  }
  return fields;
}

Cell as_shown(const Cell& cell) {
  using enum CellType;
  const std::vector<int>& n = cell.nodes;
  if (cell.type == triangle) return {quadrilateral, {n[0], n[1], n[2], n[2]}};
  if (cell.type == quadratic_hexahedron) return {hexahedron, {n.begin(), n.begin() + 8}};
  if (cell.type == wedge) return {hexahedron, {n[0], n[1], n[2], n[2], n[3], n[4], n[5], n[5]}};
  if (cell.type != tetrahedron && cell.type != quadratic_tetrahedron) return cell;
  return {hexahedron, {n[0], n[1], n[2], n[2], n[3], n[3], n[3], n[3]}};
}

}  // namespace

FieldOutput::FieldOutput(const Model& model, FieldSink* sink)
    : model_(&model), sink_(sink != nullptr && sink->wanted() ? sink : nullptr) {
  for (std::size_t cell = 0; cell < model.mesh.cells.size() && sink_ != nullptr; ++cell) {
    const Section* section = model.section_of(cell);
    if (section != nullptr && has_extent(*section)) cells_.push_back(cell);
  }
}

void FieldOutput::begin() {
  if (sink_ == nullptr || std::exchange(has_begun_, true)) return;
  Mesh mesh{model_->mesh.nodes};
  for (const std::size_t cell : cells_) mesh.cells.push_back(as_shown(model_->mesh.cells[cell]));
  sink_->begin(mesh);
}

void FieldOutput::offer_state(const State& state, std::size_t row) {
  if (sink_ == nullptr) return;
  const double left = 1 - (sent_.bytes + sent_.last_bytes) / sink_->limit();
  const auto since_last = static_cast<double>(row + 1 - sent_.next_row);
  if (left > 0 && 4 * left * left * since_last >= 1) add_state(state, row);
}

void FieldOutput::add_state(const State& state, std::size_t row) {
  if (sink_ == nullptr || row < sent_.next_row) return;
  Field stress{"stress", Field::Place::cells};
  Field yielded{"yielded", Field::Place::cells};
  Field plastic{"plastic_strain", Field::Place::cells};
  Field cracks{"crack_opening", Field::Place::cells};
  bool has_solids = false;
  for (const std::size_t cell : cells_) {
    const ElementReading reading = state.reading(cell);
    stress.values.push_back(reading.stress);
    yielded.values.push_back(reading.yielded);
    plastic.values.push_back(reading.plastic_strain);
    cracks.values.push_back(reading.crack_opening);
    has_solids = has_solids || model_->section_as<SolidSection>(cell) != nullptr;
  }
  FieldStep step{state.time(), movements(state.nodes), row};
  step.fields.push_back(std::move(stress));
  step.fields.push_back(std::move(yielded));
  if (has_solids) step.fields.push_back(std::move(plastic));
  if (state.discretisation->softens) step.fields.push_back(std::move(cracks));
  sink_->add(step);
  double bytes = 0;
  for (const Field& field : step.fields)
    bytes += static_cast<double>(field.values.size() * sizeof(double));
  sent_ = {sent_.bytes + bytes, bytes, row + 1,
           sent_.bytes > 0 ? sent_.left_out + row - sent_.next_row : 0};
}

void FieldOutput::add_mode(const BucklingMode& mode) const {
  if (sink_ != nullptr) sink_->add({mode.factor, movements(mode.shape)});
}

void FieldOutput::report(Messages& notes) const {
  if (sent_.left_out == 0) return;
  notes.push_back(
      fmt::format("The fields of {} steps are left out of results.h5, to keep it small. The curve "
                  "has them all. To keep every step, run from the start with --fields-limit 0.",
                  sent_.left_out));
}

}  // namespace stanchion::inline solver_analysis
