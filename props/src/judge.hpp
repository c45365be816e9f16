// Holds an outside solver's answer to the properties, however it was come by.
#pragma once

#include "subject.hpp"

namespace cdcp::props {

inline constexpr PropertyInfo no_leftovers{"no-leftovers", "the solver leaves no process running"};
inline constexpr PropertyInfo output{"output", "the answer has a finite radius and centers"};
inline constexpr PropertyInfo outside_properties[] = {
    no_crash,
    no_hang,
    no_leftovers,
    output,
    {"count", "there are exactly K centers, or for fewest disks a sound number"},
    {"inside", "every center is in the region, or on allowed ground"},
    {"coverage", "every point of the region is within the radius of a center"},
    {"connectivity", "links of at most link ratio × radius join all centers"},
    {"bound", "on a convex region, the radius is at most --bound times the lower bound"},
    {"radius", "the radius is at most the one asked for"},  // for fewest disks only, so it is last
};

// Checks the properties from `output` on. `bound` is as in OutsideSolver.
[[nodiscard]] Outcome judge_reply(const Case& input, Reply reply, std::optional<double> bound);

// The same for an answer as a command prints it.
[[nodiscard]] Outcome judge_printed(const Case& input, const std::string& text,
                                    std::optional<double> bound);

[[nodiscard]] std::string printed(const Reply& reply);

}  // namespace cdcp::props
