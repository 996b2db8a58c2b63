#include "specimens/cfst/column.hpp"

#include <fmt/core.h>

namespace stanchion::cfst {
namespace {

Member read_member(const Job& job) {
  Inputs& inputs = job.inputs;
  Member member{inputs.number("L")};
  member.bow = inputs.number_or("bow", member.L / 1000);
  if (inputs.has("e_top") || inputs.has("e_bottom")) {
    if (inputs.has("e")) inputs.reject("e", "give either e, or e_top and e_bottom.");
    if (inputs.has("e_top") != inputs.has("e_bottom")) {
      inputs.reject(inputs.has("e_top") ? "e_top" : "e_bottom",
                    "give both e_top and e_bottom, or e for the two ends alike.");
    }
    member.e_major = inputs.number("e_top");
    member.e_minor = inputs.number("e_bottom");
  } else {
    member.e_major = member.e_minor = inputs.number("e");
  }
  if (std::abs(member.e_minor) > std::abs(member.e_major))
    std::swap(member.e_major, member.e_minor);
  if (member.e_major < 0) {
    member.e_major = -member.e_major;
    member.e_minor = -member.e_minor;
  }
  const Tube& tube = job.filled.tube;
  member.load_angle = read_load_angle(inputs, tube, member.e_major == 0 ? weaker_angle(tube) : 0);
  member.preload_ratio = inputs.number("preload_ratio");
  member.fixed_ends = inputs.text("ends") == "fixed";
  if (member.fixed_ends && member.e_major != 0) {
    inputs.reject("ends",
                  "a fixed end would take the moment of the eccentricity itself. Use pinned ends, "
                  "or no eccentricity.");
  }
  return member;
}

/// Bending about the stronger axis is analysed in its plane, as if the member were braced.
void check_weaker_axis(const Job& job, const Member& member) {
  const Tube& tube = job.filled.tube;
  if (tube.width == tube.depth || member.load_angle != 90 - weaker_angle(tube)) return;
  const TubeSection section = build_section(job.filled, {.load_angle = weaker_angle(tube)});
  const HalfSineMember shape{member.fixed_ends ? member.L / 2 : member.L,
                             member.fixed_ends ? member.bow / 2 : member.bow};
  const double sideways = EccentricColumn(section.problem, shape, 0).trace().peak().P;
  if (sideways < 0.99 * job.result.number("Pu")) {
    job.result.warnings.push_back(
        fmt::format("Pu holds only if the member is braced about its weaker axis. With the same "
                    "ends about that axis, "
                    "it buckles at {} or less.",
                    format_quantity(sideways, Dimension::force)));
  }
}

}  // namespace

void analyse_load_deflection(const Job& job) {
  const Member member = read_member(job);
  const bool half_sine = member.e_major == member.e_minor && !member.fixed_ends;
  if (job.inputs.text_or("method", half_sine ? "muller" : "fibre-beam") == "fibre-beam") {
    analyse_by_fibre_beams(job, member);
  } else if (member.fixed_ends) {
    job.inputs.reject("ends", "Müller's method is for pinned ends. Use method = \"fibre-beam\".");
  } else {
    analyse_by_muller(job, member);
  }
  if (job.result.status == Status::ok) check_weaker_axis(job, member);
}

}  // namespace stanchion::cfst
