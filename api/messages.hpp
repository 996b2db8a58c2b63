#pragma once
// What all commands share: telling the caller, and turning bad input into an outcome. Internal.

#include <string_view>

#include "api/stanchion.hpp"
#include "io/text_file.hpp"

namespace stanchion {

/// `sort` is "error", "warning" or "note".
void tell(const Options& options, std::string_view sort, const Messages& messages);

/// An outcome without results, whose JSON has only the status and the message.
Outcome bare_outcome(int exit_code, const std::string& status, const std::string& message);

/// Of a command that went well, and has no results.
Outcome outcome_of_text(std::string text);

/// Whole or not at all. Its folder is made if need be.
void write_file(const Path& file, std::string_view text);

Outcome guarded(const Options& options, const std::function<Outcome()>& command);

int exit_code(Status status);

Path folder_for(const Path& input, const Options& options);

std::string report_line(const Path& folder);

}  // namespace stanchion
