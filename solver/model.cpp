#include "solver/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace stanchion {

int Model::add_node(const Xyz& position) {
  nodes.push_back(position);
  return static_cast<int>(nodes.size()) - 1;
}

std::string Model::name_of(Dof dof) const {
  return fmt::format("{} ({})", node_name(dof.node), freedom_names[dof.freedom]);
}

Xyz Model::sides() const {
  Xyz extent{};
  for (std::size_t axis = 0; axis < extent.size(); ++axis) {
    const auto [low, high] =
        std::ranges::minmax(nodes, {}, [axis](const Xyz& p) { return p[axis]; });
    extent[axis] = high[axis] - low[axis];
  }
  return extent;
}

double Model::size() const {
  const auto [x, y, z] = sides();
  return std::hypot(x, y, z);
}

}  // namespace stanchion
