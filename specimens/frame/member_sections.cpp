#include "specimens/frame/member_sections.hpp"

#include <algorithm>
#include <map>

#include "core/error.hpp"
#include "core/text.hpp"
#include "specimens/catalogue/catalogue.hpp"
#include "specimens/frame/parameters.hpp"

namespace stanchion::frame {
namespace {

/// Of the [[sections]]; empty for one that has none.
std::vector<std::string> section_names(Inputs& frame) {
  std::vector<std::string> names;
  for (Inputs& record : frame.records("sections"))
    names.push_back(record.has("name") ? record.text("name") : "");
  return names;
}

StandardSection standard_section_of(Inputs& member, std::vector<std::string> names) {
  const std::string& name = member.text("section");
  try {
    return find_standard_section(name);
  } catch (const InputError& error) {
    std::erase(names, "");
    if (names.empty()) member.reject("section", error.what());
    member.reject("section", "none of the sections has this name. " + suggest(name, names) +
                                 " As a standard section: " + error.what());
  }
}

/// One of the [[sections]] that has no name goes by that of its standard section.
std::optional<std::size_t> find_unnamed(Inputs& frame, Inputs& member,
                                        const StandardSection& wanted) {
  std::optional<std::size_t> found;
  std::vector<Inputs>& records = frame.records("sections");
  for (std::size_t i = 0; i < records.size(); ++i) {
    Inputs& record = records[i];
    if (record.has("name") || !record.has("section") ||
        find_standard_section(record.text("section")) != wanted)
      continue;
    if (found) member.reject("section", "two of the [[sections]] are this one. Give each a name.");
    found = i;
  }
  return found;
}

Section read_plain_standard_section(Inputs& frame, Inputs& member, const SectionOptions& options,
                                    Messages& warnings) {
  if (frame.records("materials").size() > 1) {
    member.reject("section",
                  "the frame has several materials. List this section under [[sections]], with its "
                  "material.");
  }
  static const Parameters declared = parameters();
  Value values = Value::table({{"section", member.text("section")}});
  values.origin = member.origin();
  Inputs inputs(find_parameter(declared, "sections")->fields, values);
  return read_section(frame, inputs, options, warnings);
}

}  // namespace

MemberSections read_member_sections(Inputs& frame, const SectionOptions& options,
                                    Messages& warnings) {
  MemberSections all;
  for (Inputs& section : frame.records("sections"))
    all.sections.push_back(read_section(frame, section, options, warnings));
  const std::vector<std::string> names = section_names(frame);
  std::map<std::string, std::size_t> known;
  for (std::size_t i = 0; i < names.size(); ++i) known.emplace(names[i], i);

  const auto index_for = [&](Inputs& member) -> std::size_t {
    if (member.text("type") == "rigid") return 0;
    if (!member.has("section") && names.size() == 1) return 0;
    if (!member.has("section") && names.empty()) {
      throw InputError(member.origin(),
                       "a frame needs [[sections]], or on each member a standard one, such as "
                       "section = \"IPE 300\".");
    }
    const auto [entry, is_new] = known.try_emplace(member.text("section"));
    if (!is_new) return entry->second;
    const auto listed = find_unnamed(frame, member, standard_section_of(member, names));
    if (!listed)
      all.sections.push_back(read_plain_standard_section(frame, member, options, warnings));
    return entry->second = listed.value_or(all.sections.size() - 1);
  };
  for (Inputs& member : frame.records("members")) all.of_members.push_back(index_for(member));
  return all;
}

}  // namespace stanchion::frame
