#include "methods/exact/program.hpp"

#include <stdexcept>

#include "cdcp/solve.hpp"

#ifdef CDCP_GLPK_LIBRARY
#include <glpk.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <set>

#include "methods/exact/tuning.hpp"
#include "support/shared_library.hpp"

namespace cdcp::detail {
namespace {

using namespace exact_tuning;

struct Glpk : SharedLibrary {
  Glpk() : SharedLibrary({CDCP_GLPK_LIBRARY}) {}

  CDCP_IMPORT(glp_add_cols);
  CDCP_IMPORT(glp_add_rows);
  CDCP_IMPORT(glp_config);
  CDCP_IMPORT(glp_create_prob);
  CDCP_IMPORT(glp_del_rows);
  CDCP_IMPORT(glp_delete_prob);
  CDCP_IMPORT(glp_free_env);
  CDCP_IMPORT(glp_get_col_prim);
  CDCP_IMPORT(glp_get_num_rows);
  CDCP_IMPORT(glp_get_obj_val);
  CDCP_IMPORT(glp_get_row_stat);
  CDCP_IMPORT(glp_get_status);
  CDCP_IMPORT(glp_init_env);
  CDCP_IMPORT(glp_init_iocp);
  CDCP_IMPORT(glp_init_smcp);
  CDCP_IMPORT(glp_intopt);
  CDCP_IMPORT(glp_ios_best_node);
  CDCP_IMPORT(glp_ios_heur_sol);
  CDCP_IMPORT(glp_ios_node_bound);
  CDCP_IMPORT(glp_ios_reason);
  CDCP_IMPORT(glp_ios_terminate);
  CDCP_IMPORT(glp_mip_obj_val);
  CDCP_IMPORT(glp_mip_status);
  CDCP_IMPORT(glp_set_col_bnds);
  CDCP_IMPORT(glp_set_col_kind);
  CDCP_IMPORT(glp_set_mat_row);
  CDCP_IMPORT(glp_set_obj_coef);
  CDCP_IMPORT(glp_set_row_bnds);
  CDCP_IMPORT(glp_simplex);
  CDCP_IMPORT(glp_term_out);
};

const Glpk& glpk() {
  static const Glpk library;
  return library;
}

// GLPK keeps its state by thread, and the caller may be using it too.
class Workspace {
 public:
  Workspace() = default;
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace() {
    glpk().glp_delete_prob(lp_);
    glpk().glp_term_out(was_printing_);
    if (is_ours_) glpk().glp_free_env();
  }

  [[nodiscard]] glp_prob* lp() const { return lp_; }

 private:
  bool is_ours_ = glpk().glp_init_env() == 0;
  int was_printing_ = glpk().glp_term_out(GLP_OFF);
  glp_prob* lp_ = glpk().glp_create_prob();
};

// GLPK counts rows and columns from 1, and forgets a row when it leaves the subtree that the row
// was added in. So all rows stay in a pool, which is looked through first.
class BranchAndCut {
 public:
  BranchAndCut(Program program, const Branching& branching)
      : program_(std::move(program)),
        branching_(branching),
        pool_(std::move(program_.lazy_rows)),
        values_(program_.columns.size()),
        cutoff_(branching.to_beat - least_saving) {
    // A last column is fixed at 0, and serves to state the cutoff.
    g_.glp_add_cols(lp_, columns() + 1);
    g_.glp_set_obj_coef(lp_, columns() + 1, 1);
    for (int j = 1; j <= columns(); ++j) {
      const Column& column = program_.columns[j - 1];
      g_.glp_set_col_bnds(lp_, j, column.low < column.high ? GLP_DB : GLP_FX, column.low,
                          column.high);
      g_.glp_set_obj_coef(lp_, j, column.cost);
      if (column.is_whole) g_.glp_set_col_kind(lp_, j, GLP_IV);
      bound_ += std::min(column.cost * column.low, column.cost * column.high);
    }
    for (const Inequality& row : program_.rows) add(row);
  }

  double run() {
    if (cut_root() && branching_.until != Branching::root) branch();
    return std::min(bound_, cutoff_);
  }

 private:
  [[nodiscard]] int columns() const { return static_cast<int>(values_.size()); }

  bool is_over() {
    return bound_ >= cutoff_ || (has_solution_ && branching_.until != Branching::optimal) ||
           branching_.must_stop(bound_);
  }

  void add(const Inequality& row) {
    std::vector<int> indices = {0};
    std::vector<double> factors = {0};
    for (const Term term : row.terms) {
      indices.push_back(static_cast<int>(term.column) + 1);
      factors.push_back(term.factor);
    }
    const int i = g_.glp_add_rows(lp_, 1);
    g_.glp_set_row_bnds(lp_, i, GLP_LO, row.least, 0);
    g_.glp_set_mat_row(lp_, i, static_cast<int>(row.terms.size()), indices.data(), factors.data());
  }

  // The most broken of the pool's rows from `first` on. False if there is none.
  bool add_broken(std::size_t first, double tolerance, std::size_t most) {
    std::vector<std::pair<double, std::size_t>> broken;
    for (std::size_t i = first; i < pool_.size(); ++i) {
      if (const double shortfall = pool_[i].shortfall(values_); shortfall > tolerance)
        broken.emplace_back(-shortfall / std::sqrt(pool_[i].terms.size() + 1), i);
    }
    std::sort(broken.begin(), broken.end());
    for (std::size_t i = 0; i < std::min(most, broken.size()); ++i) add(pool_[broken[i].second]);
    return !broken.empty();
  }

  // Takes the solution of the linear program. False if it stands: no row was added.
  bool cut(bool separates, std::size_t most) {
    bool is_whole = true;
    for (int j = 1; j <= columns(); ++j) {
      const double value = values_[j - 1] = g_.glp_get_col_prim(lp_, j);
      if (program_.columns[j - 1].is_whole &&
          std::abs(value - std::round(value)) > 2 * whole_within)
        is_whole = false;
    }
    const double tolerance = is_whole ? whole_within : least_shortfall;
    if (add_broken(0, tolerance, most)) return true;
    if (!is_whole && !separates) return false;
    if (!is_whole) solved_ = 0;
    const std::vector<Inequality> rows = program_.separate(values_, is_whole);
    if (!is_whole && pool_.size() > given_ + max_pool) pool_.resize(given_ + max_pool / 2);
    const std::size_t known = pool_.size();
    for (const Inequality& row : std::set(rows.begin(), rows.end())) {
      if (row.shortfall(values_) > tolerance) pool_.push_back(row);
    }
    return add_broken(known, tolerance, most) || (is_whole && !accept());
  }

  bool accept() {
    if (const std::optional<double> cost = program_.judge(values_)) {
      // The branch ends here, and only its linear program says what else it held.
      cutoff_ = std::min({cutoff_, *cost - least_saving, g_.glp_get_obj_val(lp_)});
      has_solution_ = has_solution_ || *cost <= branching_.to_beat - least_saving;
      return true;
    }
    Inequality other = {{}, 1};
    for (std::uint32_t j = 0; j < values_.size(); ++j) {
      if (!program_.columns[j].is_whole) continue;
      other.terms.push_back({j, values_[j] > 0.5 ? -1.0 : 1.0});
      other.least -= std::round(values_[j]);
    }
    add(pool_.emplace_back(std::move(other)));
    return false;
  }

  // False if it has no solution, or none was found.
  bool relax() {
    glp_smcp settings;
    g_.glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.meth = GLP_DUALP;
    settings.r_test = GLP_RT_FLIP;
    settings.it_lim = pivots_between_polls;
    int status = GLP_EITLIM;
    for (; status == GLP_EITLIM && !is_over(); settings.it_lim += pivots_between_polls / 10)
      status = g_.glp_simplex(lp_, &settings);
    if (status != 0) return false;
    if (g_.glp_get_status(lp_) == GLP_NOFEAS) bound_ = infinity;
    if (g_.glp_get_status(lp_) != GLP_OPT) return false;
    bound_ = std::max(bound_, g_.glp_get_obj_val(lp_));
    return !is_over();
  }

  bool drop_slack_rows() {
    std::vector<int> slack = {0};
    for (int i = static_cast<int>(program_.rows.size()) + 1; i <= g_.glp_get_num_rows(lp_); ++i) {
      if (g_.glp_get_row_stat(lp_, i) == GLP_BS) slack.push_back(i);
    }
    if (slack.size() > 1) g_.glp_del_rows(lp_, static_cast<int>(slack.size()) - 1, slack.data());
    return relax();
  }

  // The root's rows are carried by every node, so only those that bind are kept. False if no
  // branching is to follow.
  bool cut_root() {
    double reached = -infinity;
    for (int idle = 0; relax();) {
      const bool has_risen = bound_ > reached + least_rise;
      idle = has_risen ? 0 : idle + 1;
      if (has_risen) reached = bound_;
      if (has_risen && !drop_slack_rows()) return false;
      if (!cut(idle < idle_root_rounds, rows_at_root)) return drop_slack_rows();
    }
    return false;
  }

  void state_cutoff(glp_tree* tree) {
    if (cutoff_ == infinity) return;
    // It only takes the cost of a solution, and does not check the rows.
    std::vector<double> stand_in(values_.size() + 2);
    stand_in.back() = cutoff_;
    g_.glp_ios_heur_sol(tree, stand_in.data());
  }

  void answer(glp_tree* tree) {
    const int reason = g_.glp_ios_reason(tree);
    if (reason == GLP_ISELECT)
      bound_ = std::max(bound_, g_.glp_ios_node_bound(tree, g_.glp_ios_best_node(tree)));
    if (reason == GLP_IROWGEN) cut(++solved_ >= programs_between_flows, rows_at_node);
    if (reason == GLP_IHEUR) state_cutoff(tree);
    if (is_over()) g_.glp_ios_terminate(tree);
  }

  void branch() {
    glp_iocp settings;
    g_.glp_init_iocp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.br_tech = columns() <= max_columns_for_trials ? GLP_BR_PCH : GLP_BR_MFV;
    settings.sr_heur = GLP_OFF;  // its solutions would pass no lazy row
    settings.tol_int = whole_within;
    settings.tol_obj = 1e-9;
    settings.cb_info = this;
    settings.cb_func = [](glp_tree* tree, void* info) {
      auto& self = *static_cast<BranchAndCut*>(info);
      try {
        self.answer(tree);
      } catch (...) {
        self.thrown_ = std::current_exception();
        self.g_.glp_ios_terminate(tree);
      }
    };
    const int status = g_.glp_intopt(lp_, &settings);
    if (thrown_) std::rethrow_exception(thrown_);
    const int outcome = g_.glp_mip_status(lp_);
    if (outcome == GLP_OPT || outcome == GLP_FEAS)
      cutoff_ = std::min(cutoff_, g_.glp_mip_obj_val(lp_));
    if (status == 0 && (outcome == GLP_OPT || outcome == GLP_NOFEAS)) bound_ = infinity;
  }

  const Glpk& g_ = glpk();
  Workspace workspace_;
  glp_prob* lp_ = workspace_.lp();
  Program program_;
  const Branching& branching_;
  std::vector<Inequality> pool_;
  std::size_t given_ = pool_.size();  // the others can be found again
  std::vector<double> values_;
  double cutoff_;     // what costs this much is not sought
  double bound_ = 0;  // on all that is still sought
  bool has_solution_ = false;
  int solved_ = 0;  // linear programs, since rows were last sought for a fraction
  std::exception_ptr thrown_;
};

}  // namespace

double minimise(Program program, const Branching& branching) {
  return BranchAndCut(std::move(program), branching).run();
}

}  // namespace cdcp::detail

// Without storage by thread, two calls at once would corrupt it.
bool cdcp::has_exact() {
  return detail::glpk().complete() && detail::glpk().glp_config("TLS") != nullptr;
}

#else

double cdcp::detail::minimise(Program, const Branching&) {
  throw std::logic_error("this build has no GLPK");
}

bool cdcp::has_exact() { return false; }

#endif
