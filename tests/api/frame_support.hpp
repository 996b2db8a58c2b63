#pragma once
// Runs frames through the public interface, and reads their results.

#include <cmath>
#include <nlohmann/json.hpp>
#include <numbers>

#include "api/stanchion.hpp"
#include "checkout.hpp"
#include "support/catch.hpp"
#include "support/scratch.hpp"

using Settings = std::vector<std::string>;

struct FrameRun {
  int exit_code = 0;
  nlohmann::json summary;
  std::string curve;

  /// A result, or one entry of a list. The run must be ok.
  [[nodiscard]] double operator()(const std::string& name, std::size_t index = 0) const {
    INFO(message());
    REQUIRE(exit_code == 0);
    const nlohmann::json& value = summary.at(name);
    return value.is_array() ? value.at(index) : value;
  }
  [[nodiscard]] std::string message() const { return summary.value("message", ""); }
};

inline FrameRun run_text(const std::string& text, const Settings& settings = {}) {
  const Scratch scratch;
  const stanchion::Outcome outcome =
      stanchion::run(scratch.write("frame.toml", text),
                     {.output = scratch / "out", .settings = settings, .threads = 1});
  return {outcome.exit_code, nlohmann::json::parse(outcome.json),
          contents(scratch / "out/curve.csv")};
}

/// The text of an example, or of a case in tests/api/frames.
inline std::string case_text(const std::string& name) {
  const std::filesystem::path example = checkout / "examples" / (name + ".toml");
  return contents(exists(example) ? example : checkout / "tests/api/frames" / (name + ".toml"));
}

inline FrameRun run_case(const std::string& name, const Settings& settings = {}) {
  return run_text(case_text(name), settings);
}

inline std::string replaced(std::string text, const std::string& from, const std::string& to) {
  REQUIRE_THAT(text, has_text(from));
  return text.replace(text.find(from), from.size(), to);
}
