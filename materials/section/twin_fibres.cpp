#include "materials/section/twin_fibres.hpp"

#include <utility>

namespace stanchion::inline materials {
namespace {

FibreGroup merged_group(const FibreGroup& given, bool is_plane, std::vector<std::size_t>& places) {
  FibreGroup group{.law = given.law, .walls = given.walls};
  const auto add = [&](std::size_t i, double area) {
    group.add({given.x[i], given.y[i]}, area, given.initial_strain[i], given.warping[i]);
    return group.size() - 1;
  };
  constexpr std::size_t unplaced = -1;
  places.assign(given.size(), unplaced);
  for (BucklingWall& wall : group.walls) {
    const std::size_t first = std::exchange(wall.first_fibre, group.size());
    for (std::size_t i = first; i < first + 2 + wall.extents.size(); ++i)
      places[i] = add(i, given.area[i]);
  }
  const std::size_t in_walls = group.size();
  for (std::size_t i = 0; i < given.size(); ++i) {
    if (places[i] != unplaced) continue;
    std::size_t twin = is_plane ? in_walls : group.size();
    while (twin < group.size() &&
           !(std::abs(group.y[twin] - given.y[i]) <= 1e-11 * std::abs(given.y[i]) &&
             group.initial_strain[twin] == given.initial_strain[i]))
      ++twin;
    places[i] = twin < group.size() ? twin : add(i, 0);
    group.area[places[i]] += given.area[i];
  }
  // Whole vectors spare the laws' loops their slow ends.
  while (group.size() % (simd::widest / sizeof(double)) != 0) add(0, 0);
  return group;
}

}  // namespace

FibreSection MergedFibres::merged(const FibreSection& given) {
  std::vector<FibreGroup> groups;
  for (const FibreGroup& group : given.groups())
    groups.push_back(merged_group(group, given.components() == 2, places_.emplace_back()));
  return {std::move(groups), given.components()};
}

std::vector<std::vector<double>> MergedFibres::given_stresses(const SectionRow& row,
                                                              const double* committed,
                                                              std::size_t which) const {
  std::vector<std::vector<double>> stresses = section_.fibre_stresses(row, committed, which);
  for (std::size_t g = 0; g < stresses.size(); ++g) {
    const std::vector<double> of_merged = std::exchange(stresses[g], {});
    for (const std::size_t place : places_[g]) stresses[g].push_back(of_merged[place]);
  }
  return stresses;
}

}  // namespace stanchion::inline materials
