#include "elements/element.hpp"

#include <algorithm>
#include <cmath>

namespace stanchion {

std::vector<Dof> dofs_of(std::span<const int> nodes, std::initializer_list<Freedom> freedoms) {
  std::vector<Dof> dofs;
  for (const int node : nodes) {
    for (const Freedom freedom : freedoms) dofs.push_back({node, freedom});
  }
  return dofs;
}

double largest_translation(std::span<const NodeState> nodes) {
  double largest = 0;
  for (const NodeState& node : nodes)
    largest = std::max(largest, std::hypot(node.u[ux], node.u[uy], node.u[uz]));
  return largest;
}

}  // namespace stanchion
