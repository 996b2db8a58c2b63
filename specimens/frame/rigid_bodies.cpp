#include "specimens/frame/rigid_bodies.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "core/error.hpp"

namespace stanchion::frame {
namespace {

/// A plain spring leaves its joint free to follow another.
std::vector<bool> held_joints(Inputs& frame, const Layout& layout, const FrameModel& built) {
  std::vector<bool> held(layout.joints.size());
  for (const Hold& hold : built.holds) held[hold.joint] = true;
  for (Inputs& support : frame.records("supports")) {
    if (!support.has("spring") || support.has("axes")) held[layout.joint(support, "joint")] = true;
  }
  return held;
}

}  // namespace

void add_rigid_bodies(Inputs& frame, const Layout& layout, FrameModel& built) {
  const std::vector<bool> held = held_joints(frame, layout, built);
  std::vector<int> leader(layout.joints.size());
  std::iota(leader.begin(), leader.end(), 0);
  for (const Member& member : layout.members) {
    if (member.type != Member::Type::rigid) continue;
    for (const std::string_view key : {"start", "end", "start_minor", "end_minor"}) {
      if (member.inputs->has(key))
        member.inputs->reject(key, "a rigid member takes no hinge. Put it on the next member.");
    }
    int kept = leader[member.nodes.front()];
    int joined = leader[member.nodes.back()];
    if (kept != joined && held[kept] && held[joined]) {
      throw InputError(member.inputs->origin(),
                       fmt::format("joints {} and {} are both held, and lie on one rigid body. "
                                   "Hold one through a spring, or use a stiff beam.",
                                   layout.joints[kept], layout.joints[joined]));
    }
    if (held[joined]) std::swap(kept, joined);
    std::ranges::replace(leader, joined, kept);
  }
  for (int joint = 0; joint < std::ssize(leader); ++joint) {
    if (leader[joint] != joint) built.model.rigid_links.push_back({leader[joint], joint});
  }
}

}  // namespace stanchion::frame
