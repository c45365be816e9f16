// The fields of the library's structs that cross to Python, by name. Pickles store these names.
#pragma once

#include "cdcp/job.hpp"

namespace cdcp::python {

// Fields<T>::visit(value, each) calls each(name, field) for every listed field of a T.
template <typename T>
struct Fields;

// NOLINTBEGIN(bugprone-macro-parentheses)
#define CDCP_FIELDS(Type, ...)                                   \
  template <>                                                    \
  struct Fields<Type> {                                          \
    static void visit(auto& value, auto&& each) { __VA_ARGS__; } \
  }
#define F(name) each(#name, value.name)
// NOLINTEND(bugprone-macro-parentheses)

CDCP_FIELDS(Polygon, F(outer), F(holes));
CDCP_FIELDS(FileSettings, F(crs), F(layer), F(x), F(y), F(geometry), F(name), F(where), F(as));
CDCP_FIELDS(Reading, F(format), F(layers), F(columns), F(header), F(skipped), F(role), F(path),
            F(system), F(system_from), F(taken_as), F(read));
CDCP_FIELDS(Record, F(place), F(input), F(row), F(cells));
CDCP_FIELDS(Source, F(format), F(crs), F(crs_name), F(notes), F(sides), F(unit), F(last_digit),
            F(is_answer), F(states_sides), F(reading));
CDCP_FIELDS(Feature, F(parts), F(name), F(id), F(sides));
CDCP_FIELDS(NamedLine, F(points), F(name));
CDCP_FIELDS(Shapes, F(source), F(features), F(lines), F(points), F(names), F(radius), F(link_ratio),
            F(networks), F(statuses), F(records));
CDCP_FIELDS(Input, F(path), F(shapes), F(settings), F(more));
CDCP_FIELDS(Length, F(value), F(in_metres), F(text));
CDCP_FIELDS(JobOptions, F(crs), F(sides), F(feature), F(cover), F(hull), F(repair), F(layout),
            F(radius), F(link_ratio), F(existing), F(gateways), F(allowed), F(avoid), F(anywhere),
            F(networks), F(need_gateways), F(title), F(background));
CDCP_FIELDS(Labels, F(title), F(crs_name), F(names), F(datum), F(unit), F(inputs), F(records),
            F(background));
CDCP_FIELDS(Job, F(path), F(options), F(crs), F(sides), F(labels), F(parts), F(cover),
            F(link_ratio), F(centers));
CDCP_FIELDS(Options, F(method), F(seed), F(effort), F(time_limit), F(threads));
CDCP_FIELDS(Progress, F(fraction), F(k), F(radius));
CDCP_FIELDS(Site, F(place), F(name));
CDCP_FIELDS(Allowed, F(polygons), F(lines), F(points), F(anywhere));
CDCP_FIELDS(Siting, F(existing), F(gateways), F(networks), F(allowed), F(avoid), F(need_gateways));
CDCP_FIELDS(InputError::Remedy, F(radius), F(networks));
CDCP_FIELDS(Cover, F(radius), F(lower_bound), F(centers), F(links), F(method), F(link_ratio),
            F(min_disks), F(cut_short), F(bound), F(siting), F(existing), F(unused), F(networks),
            F(hops));
CDCP_FIELDS(Verdict, F(radius), F(covered), F(connected), F(inside), F(cover_radius), F(worst_gap),
            F(longest_link), F(needed_radius), F(links), F(outside), F(group), F(group_count),
            F(siting), F(existing), F(unused), F(outside_by), F(hops), F(best_choice));

#undef F
#undef CDCP_FIELDS

}  // namespace cdcp::python
