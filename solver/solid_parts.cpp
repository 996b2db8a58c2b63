#include "solver/solid_parts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "elements/rotations.hpp"

namespace stanchion {

Where on_plane(int axis, double place) {
  return [=](const Xyz& p) { return std::abs(p[axis] - place) < 1e-6; };
}

Body place_body(Model& model, const HexMesh& mesh) {
  Body body{.bricks = mesh.bricks};
  for (const Xyz& position : mesh.nodes) body.nodes.push_back(model.add_node(position));
  for (BrickNodes& brick : body.bricks) {
    for (int& node : brick) node = body.nodes[node];
  }
  return body;
}

void fill_body(Model& model, Body& body, const SolidLawPtr& law) {
  body.first_element = model.elements.size();
  for (const BrickNodes& brick : body.bricks)
    model.elements.push_back(make_brick(brick, model.nodes, law));
}

Surface surface_of(const Model& model, const Body& body, const Where& where) {
  Surface surface;
  for (const OuterFace& face : outer_faces(body.bricks)) {
    if (std::ranges::all_of(face.corners, [&](int node) { return where(model.nodes[node]); }))
      surface.push_back(face.corners);
  }
  return surface;
}

std::vector<Dof> dofs_where(const Model& model, const Body& body, Freedom freedom,
                            const Where& where) {
  std::vector<Dof> dofs;
  for (const int node : body.nodes) {
    if (where(model.nodes[node])) dofs.push_back({node, freedom});
  }
  return dofs;
}

void hold(Model& model, const Body& body, Freedom freedom, const Where& where) {
  const std::vector<Dof> dofs = dofs_where(model, body, freedom, where);
  model.fixed.insert(model.fixed.end(), dofs.begin(), dofs.end());
}

void name_bodies(Model& model, std::initializer_list<std::pair<std::string, const Body*>> bodies) {
  std::vector<std::string> names(model.nodes.size(), "model");
  for (const auto& [name, body] : bodies) {
    for (const BrickNodes& brick : body->bricks) {
      for (const int node : brick) names[node] = name;
    }
  }
  model.node_name = [names, nodes = model.nodes](int node) {
    const Xyz& p = nodes.at(node);
    return fmt::format("the {} at ({:.3g}, {:.3g}, {:.3g})", names[node], p[0], p[1], p[2]);
  };
  std::vector<int> corners;
  corners.reserve(model.elements.size());
  for (const auto& element : model.elements) corners.push_back(element->corners().front());
  model.element_name = [corners, name = model.node_name](int element) {
    return element < std::ssize(corners) ? "an element of " + name(corners[element])
                                         : "a bar or a sheet";
  };
}

Dof cut_for_pretension(Model& model, Body& body, const Xyz& point, const Xyz& unit_normal) {
  const double slack = 1e-9 * model.size();
  const auto height = [&](int node) {
    return vector_of(unit_normal).dot(vector_of(model.nodes[node]) - vector_of(point));
  };
  const Dof overlap{model.add_node(point), ux};
  std::map<int, int> twins;
  for (BrickNodes& brick : body.bricks) {
    if (std::ranges::none_of(brick, [&](int node) { return height(node) > slack; })) continue;
    for (int& node : brick) {
      if (std::abs(height(node)) > slack) continue;
      if (!twins.contains(node)) twins[node] = model.add_node(Xyz(model.nodes[node]));
      node = twins[node];
    }
  }
  for (const auto& [below, above] : twins) {
    for (const Freedom f : {ux, uy, uz}) {
      model.constraints.push_back({{above, f}, {{{below, f}, 1}}});
      if (unit_normal[f] != 0) model.constraints.back().terms.push_back({overlap, -unit_normal[f]});
    }
  }
  return overlap;
}

bool embed(Model& model, int node, const Body& host) {
  for (const BrickNodes& brick : host.bricks) {
    const auto shares = shares_in_brick(model.nodes[node], brick, model.nodes);
    if (!shares) continue;
    for (const Freedom f : {ux, uy, uz}) {
      LinearConstraint& constraint = model.constraints.emplace_back(LinearConstraint{{node, f}});
      for (std::size_t i = 0; i < brick.size(); ++i) {
        if (std::abs((*shares)[i]) > 1e-12)
          constraint.terms.push_back({{brick[i], f}, (*shares)[i]});
      }
    }
    return true;
  }
  return false;
}

}  // namespace stanchion
