#pragma once
// Which section each member has. It names one of the [[sections]], or a standard section.

#include "specimens/frame/sections.hpp"

namespace stanchion::frame {

struct MemberSections {
  /// The [[sections]], and after them the standard ones that only members name.
  std::vector<Section> sections;
  std::vector<std::size_t> of_members;  ///< An index for each member; unused for a rigid one.
};

MemberSections read_member_sections(Inputs& frame, const SectionOptions& options,
                                    Messages& warnings);

}  // namespace stanchion::frame
