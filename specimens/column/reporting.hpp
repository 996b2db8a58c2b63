#pragma once
// How the analyses of a composite column present what they found.

#include "specimens/column/section.hpp"
#include "specimens/common/curve.hpp"

namespace stanchion::column {

/// `utilisation` is that of the limits on compressive strain, tensile strain and deflection.
Limit limit_reached(const std::array<double, 3>& utilisation, double strain_limit);

/// Sets `capacity_at`, with a note if the load never fell. If the path got stuck, it marks the
/// result unconverged instead and returns false.
bool accept_capacity(const SectionProblem& problem, const SectionPath& path, Result& result);

/// The section with its stresses, compression positive. `history` is null for laws without one.
Drawing draw_stresses(const Section& section, const SectionVector& deformation,
                      const double* history = nullptr);
/// From the stress of each fibre, by groups.
Drawing draw_stresses(const Section& section, const std::vector<std::vector<double>>& stresses);

/// Adds the columns that describe the section at each state.
void add_section_columns(const SectionProblem& problem, const std::vector<SectionState>& states,
                         Result& result);

}  // namespace stanchion::column
