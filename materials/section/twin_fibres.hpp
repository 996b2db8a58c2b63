#pragma once

#include "materials/section/fibre_section.hpp"

namespace stanchion::inline materials {

/// In a section that bends in one plane, fibres at one height have one strain and one history. So
/// each such set is made one fibre. Those of a buckling wall stay apart.
class MergedFibres {
 public:
  explicit MergedFibres(const FibreSection& given) : section_(merged(given)) {}

  [[nodiscard]] const FibreSection& section() const { return section_; }

  /// FibreSection::fibre_stresses() of the given section, from a history of the merged one.
  [[nodiscard]] std::vector<std::vector<double>> given_stresses(const SectionRow& row,
                                                                const double* committed,
                                                                std::size_t which) const;

 private:
  FibreSection merged(const FibreSection& given);

  std::vector<std::vector<std::size_t>> places_;  ///< In each group, of each given fibre.
  FibreSection section_;
};

}  // namespace stanchion::inline materials
