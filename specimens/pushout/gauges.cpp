#include "specimens/pushout/gauges.hpp"

#include <algorithm>

#include "elements/damper.hpp"

namespace stanchion::pushout {

Gauges::Gauges(const PushModel& built, const Structure& structure, const Shank& shank)
    : built_(&built),
      structure_(&structure),
      shank_(shank),
      gauge_at_start_(structure.displacement({built.gauge, ux})) {
  const std::vector<Xyz>& nodes = built.model.nodes;
  for (std::size_t i = 0; i < built.connector.bricks.size(); ++i) {
    const BrickNodes& brick = built.connector.bricks[i];
    const auto is_in_shank = [&](int n) {
      return std::hypot(nodes[n][0], nodes[n][1]) < 0.55 * shank.d;
    };
    if (!std::ranges::all_of(brick, is_in_shank)) continue;
    const double bottom = nodes[brick.front()][2];
    const double top = nodes[brick.back()][2];
    bricks_.push_back({built.connector.first_element + i, bottom, top,
                       brick_volume(brick, nodes) / (top - bottom)});
  }
}

ShankStrain Gauges::shank_strain() const {
  std::vector<double> strains;
  strains.reserve(bricks_.size());
  for (const ShankBrick& brick : bricks_) {
    strains.push_back(built_->model.elements[brick.element]
                          ->read(structure_->element_state(brick.element))
                          .plastic_strain);
  }
  const double half = shank_.d / 2;
  ShankStrain worst;
  for (const double height : graded_stations(shank_.bottom, shank_.top, {half / 10})) {
    double sum = 0;
    double volume = 0;
    for (std::size_t i = 0; i < bricks_.size(); ++i) {
      const auto& [element, bottom, top, area] = bricks_[i];
      const double inside =
          area * std::max(0.0, std::min(top, height + half) - std::max(bottom, height - half));
      sum += inside * strains[i];
      volume += inside;
    }
    if (sum > worst.strain * volume) worst = {sum / volume, height};
  }
  return worst;
}

double Gauges::slip() const {
  return structure_->load_factor() -
         (structure_->displacement({built_->gauge, ux}) - gauge_at_start_);
}

double Gauges::load() const {
  double sum = 0;
  for (const Dof dof : built_->pushed) sum += 2 * structure_->reaction(dof);
  return sum;
}

double Gauges::penetration() const {
  double largest = 0;
  for (std::size_t pair = 0; pair < built_->model.contacts.size(); ++pair)
    largest = std::max(largest, structure_->contact(pair).penetration);
  return largest;
}

double Gauges::stabilising_force() const {
  double sum = 0;
  for (std::size_t i = built_->first_damper; i < built_->model.elements.size(); ++i) {
    const Xyz force = Damper::force_of(structure_->element_state(i));
    sum += 2 * std::hypot(force[0], force[1], force[2]);
  }
  return sum;
}

}  // namespace stanchion::pushout
