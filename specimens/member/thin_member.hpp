#pragma once

#include <optional>

#include "core/inputs.hpp"
#include "core/result.hpp"
#include "materials/backbone.hpp"
#include "solver/strips/member_buckling.hpp"
#include "specimens/member/member_section.hpp"

namespace stanchion::member {

/// A thin-walled member, as the user gave it.
struct ThinMember : MemberSection {
  std::optional<double> L;
  Ends ends = Ends::pinned_free_warping;
  double E = 0;
  double nu = 0;
  BackbonePtr steel;  ///< Null without `fy` or `steel_curve`.
  double fy = 0;      ///< For the design values: as given, even beside a measured curve.
  /// A force of 1 N with the moments of its eccentricity, or in bending a moment of 1 Nmm.
  SectionLoad load;
  ByClass<std::optional<MemberMode>> modes;  ///< By finite strips, if it has a length.

  [[nodiscard]] bool in_bending() const { return load.P == 0; }
};

/// What read_thin_member() reads.
Parameters thin_member_parameters();

ThinMember read_thin_member(Inputs& inputs, Messages& warnings);

/// The member on a subdivision of its mid-line. The stress is scaled to a largest compression of
/// 1 MPa, so that every factor on it is a buckling stress.
StripSection strip_section(const ThinMember& member, Midline subdivided);

/// The same on a subdivision that is fine enough for buckling stresses.
StripSection strip_section(const ThinMember& member);

}  // namespace stanchion::member
