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
            F(is_answer), F(states_sides), F(reading), F(attributes));
CDCP_FIELDS(Feature, F(parts), F(name), F(id), F(sides), F(weight));
CDCP_FIELDS(NamedLine, F(points), F(name), F(weight));
CDCP_FIELDS(Terms, F(need_gateways), F(survive), F(backup), F(max_hops), F(share), F(weight),
            F(optimal));
CDCP_FIELDS(Shapes, F(source), F(features), F(lines), F(points), F(names), F(radius), F(link_ratio),
            F(networks), F(statuses), F(records), F(weights), F(terms), F(proofs));
CDCP_FIELDS(Input, F(path), F(shapes), F(settings), F(more));
CDCP_FIELDS(Length, F(value), F(in_metres), F(text));
CDCP_FIELDS(JobOptions, F(crs), F(sides), F(feature), F(cover), F(hull), F(repair), F(layout),
            F(radius), F(link_ratio), F(existing), F(gateways), F(allowed), F(avoid), F(anywhere),
            F(networks), F(need_gateways), F(title), F(background), F(survive), F(backup),
            F(max_hops), F(share), F(reachable), F(seeks_share), F(weight), F(skip), F(nearest));
CDCP_FIELDS(Labels, F(title), F(crs_name), F(names), F(datum), F(unit), F(inputs), F(records),
            F(background), F(weight), F(skipped), F(allows_skipped));
CDCP_FIELDS(Job, F(path), F(options), F(crs), F(sides), F(labels), F(parts), F(cover),
            F(link_ratio), F(centers));
CDCP_FIELDS(Options, F(method), F(seed), F(effort), F(time_limit), F(threads));
CDCP_FIELDS(Progress, F(fraction), F(k), F(radius));
CDCP_FIELDS(Site, F(place), F(name));
CDCP_FIELDS(Allowed, F(polygons), F(lines), F(points), F(anywhere));
CDCP_FIELDS(Siting, F(existing), F(gateways), F(networks), F(allowed), F(avoid), F(need_gateways),
            F(survive), F(backup), F(max_hops), F(share), F(weights));
CDCP_FIELDS(InputError::Remedy, F(radius), F(networks), F(share), F(max_hops));
CDCP_FIELDS(Witness, F(place), F(weight));
CDCP_FIELDS(Layering, F(root), F(cells));
CDCP_FIELDS(Separator, F(sites), F(from), F(to), F(weight));
CDCP_FIELDS(Certificate, F(widening), F(witnesses), F(layering), F(radius), F(separators), F(unit),
            F(multipliers));
CDCP_FIELDS(ProofCheck, F(status), F(reason));
CDCP_FIELDS(Loss, F(site), F(sites), F(weight));
CDCP_FIELDS(Analysis, F(has_cut_sites), F(cut_sites), F(worst_loss), F(spare_links),
            F(covered_share), F(covered_weight), F(total_weight), F(loads), F(uncovered), F(gains),
            F(nearest), F(distances));
CDCP_FIELDS(Cover, F(radius), F(lower_bound), F(centers), F(links), F(method), F(link_ratio),
            F(min_disks), F(cut_short), F(bound), F(siting), F(existing), F(unused), F(networks),
            F(hops), F(certificate), F(count_certificate), F(analysis), F(seed), F(effort),
            F(problem), F(budget), F(count_radius), F(count_bound), F(share_bound),
            F(share_argument), F(share_certificate));
CDCP_FIELDS(Verdict, F(radius), F(covered), F(connected), F(inside), F(cover_radius), F(worst_gap),
            F(longest_link), F(needed_radius), F(links), F(outside), F(group), F(group_count),
            F(siting), F(existing), F(unused), F(outside_by), F(hops), F(best_choice), F(survives),
            F(within_hops), F(analysis), F(proofs));

#undef F
#undef CDCP_FIELDS

}  // namespace cdcp::python
