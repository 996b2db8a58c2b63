#include "solver/assembly/discretisation.hpp"

#include <algorithm>

#include "core/error.hpp"
#include "core/refusals.hpp"
#include "core/time_split.hpp"
#include "elements/beam/beam.hpp"
#include "elements/bearing.hpp"
#include "elements/damper.hpp"
#include "elements/rotations.hpp"
#include "elements/shell/shell.hpp"
#include "elements/solid/solid.hpp"
#include "elements/springs.hpp"
#include "elements/truss.hpp"
#include "materials/metal/spring_curves.hpp"

namespace stanchion::inline solver_assembly {
namespace {

using ElementPtr = std::unique_ptr<Element>;
/// Makes the element of a cell. What the elements of a section can share, it holds.
using ElementMaker = std::function<ElementPtr(std::size_t cell)>;

/// The maker for each form of section. A new element is one more of these.
struct Makers {
  const ConnectedModel& model;

  ElementMaker operator()(const SolidSection& section) const {
    return [this, &section](std::size_t cell) {
      return make_solid(model.mesh.cells[cell], section, model.mesh.nodes, stress_in(cell).tensor);
    };
  }

  ElementMaker operator()(const ShellSection& section) const {
    return [this, shells = ShellMaker(section)](std::size_t cell) mutable {
      const auto weights = model.drilling_weights.find(cell);
      return shells.make(
          nodes_of(cell), model.mesh.nodes, stress_in(cell),
          weights == model.drilling_weights.end() ? DrillingWeights{} : weights->second,
          model.bonded_shells.contains(cell));
    };
  }

  ElementMaker operator()(const BeamSection& section) const {
    return [this, shared = std::make_shared<const BeamSection>(section),
            strains = SharedStrains{}](std::size_t cell) mutable {
      const CellProperties& own = model.properties[cell];
      const Vector3 along = span_of(cell).normalized();
      if (shared->components == 2 && std::abs(along.z()) > 1e-6)
        throw InputError("it leaves the x-y plane. Give its nodes the same z, or use B31.");
      const Vector3 depth = along.cross(vector_of(own.first_axis).normalized());
      if (depth.norm() < 1e-3)
        throw InputError(
            "it lies along its section's first axis. Give that axis another direction.");
      return make_beam({pair_of(cell), ends_of(cell), shared, xyz_of(depth),
                        own.warping_nodes.value_or(pair_of(cell)), &strains});
    };
  }

  ElementMaker operator()(const BarSection& section) const {
    return [this, shared = std::make_shared<const BarSection>(section)](std::size_t cell) {
      return std::make_unique<Truss>(pair_of(cell), ends_of(cell), shared);
    };
  }

  /// A bar of unit area, whose strain is the movement over its length.
  ElementMaker operator()(const AxialSpringSection& section) const {
    return [this, &section](std::size_t cell) {
      Points curve = section.curve;
      for (Point& point : curve) point.x /= span_of(cell).norm();
      const LawPtr law =
          curve.size() > 1 ? tabulated_spring(curve) : linear_law(curve[0].y / curve[0].x);
      return (*this)(bar_section(law, 1))(cell);
    };
  }

  ElementMaker operator()(const SpringSection& section) const { return on_nodes<Spring>(section); }
  ElementMaker operator()(const HingeSection& section) const {
    return on_nodes<RotationalJoint>(section);
  }
  ElementMaker operator()(const BearingSection& section) const {
    return on_nodes<Bearing>(section);
  }

  template <class Made, class Form>
  [[nodiscard]] ElementMaker on_nodes(const Form& section) const {
    return [this, &section](std::size_t cell) {
      return std::make_unique<Made>(nodes_of(cell), section);
    };
  }

  [[nodiscard]] const std::vector<int>& nodes_of(std::size_t cell) const {
    return model.mesh.cells[cell].nodes;
  }
  [[nodiscard]] std::array<int, 2> pair_of(std::size_t cell) const {
    return {nodes_of(cell)[0], nodes_of(cell)[1]};
  }
  [[nodiscard]] std::array<Xyz, 2> ends_of(std::size_t cell) const {
    const std::array ends{model.mesh.nodes[pair_of(cell)[0]], model.mesh.nodes[pair_of(cell)[1]]};
    if (ends[0] == ends[1]) throw InputError("it has no length.");
    return ends;
  }
  [[nodiscard]] Vector3 span_of(std::size_t cell) const {
    return vector_of(ends_of(cell)[1]) - vector_of(ends_of(cell)[0]);
  }
  [[nodiscard]] InitialStress stress_in(std::size_t cell) const {
    const auto found = model.initial_stresses.find(cell);
    return found == model.initial_stresses.end() ? InitialStress{} : found->second;
  }
};

std::vector<ElementPtr> make_cell_elements(const ConnectedModel& model,
                                           std::span<const Section> sections) {
  const Makers all{model};
  std::vector<ElementMaker> makers;
  for (const Section& section : sections) makers.push_back(std::visit(all, section));
  std::vector<ElementPtr> elements(model.mesh.cells.size());
  Refusals refusals;
  for (std::size_t cell = 0; cell < elements.size(); ++cell) {
    const CellProperties& own = model.properties[cell];
    if (!own.section) continue;
    refusals.attempt([&] { elements[cell] = makers[*own.section](cell); },
                     [&] { return placed(model.origin(own.line), model.cell_name(cell)); });
  }
  refusals.raise();
  return elements;
}

std::vector<int> nodes_in(const Faces& faces) {
  std::vector<int> nodes;
  for (const Face& face : faces) nodes.insert(nodes.end(), face.begin(), face.end());
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

ContactInterface interface_of(const ContactPair& pair, std::span<const Xyz> positions) {
  ContactInterface made{.slave_nodes = nodes_in(pair.slave),
                        .penalty = penalty_of(pair, positions)};
  made.areas.resize(made.slave_nodes.size());
  for (const Face& face : pair.slave) {
    for (const int node : face)
      made.areas[made.place_of(node)] += std::pow(finest_size({face}, positions), 2) / 4;
  }
  return made;
}

}  // namespace

std::size_t ContactInterface::place_of(int node) const {
  return std::ranges::lower_bound(slave_nodes, node) - slave_nodes.begin();
}

Discretisation::Discretisation(std::shared_ptr<const ConnectedModel> connected,
                               std::span<const Section> sections)
    : model(std::move(connected)),
      linear(model->contact_pairs.empty() &&
             std::ranges::all_of(sections, [](const Section& s) { return is_linear(s); })),
      softens(std::ranges::any_of(sections, stanchion::softens)) {
  const Timed timed(Activity::elements);
  elements = make_cell_elements(*model, sections);
  for (const TieSpec& tie : model->ties) elements.push_back(std::make_unique<Tie>(tie));
  for (const auto& [nodes, stiffness] : model->tied_rotations) {
    const LawPtr law = linear_law(stiffness);
    elements.push_back(std::make_unique<RotationalJoint>(
        nodes, HingeSection{{law, law, law}, {1, 0, 0}, {0, 1, 0}}));
  }
  first_stabiliser = elements.size();
  for (const auto& [nodes, stiffness, viscous] :
       model->stabilisers.empty() ? model->default_stabilisers : model->stabilisers) {
    for (const int node : nodes)
      elements.push_back(std::make_unique<Damper>(node, stiffness, viscous));
  }

  offsets = {0};
  for (const ElementPtr& element : elements)
    offsets.push_back(history_size += element ? element->state_size() : 0);
  for (const ContactPair& pair : model->contact_pairs) {
    interfaces.emplace_back(interface_of(pair, model->mesh.nodes)).offset = history_size;
    history_size += interfaces.back().slave_nodes.size() * doubles_in<ContactState>;
  }
}

}  // namespace stanchion::inline solver_assembly
