// cdcp._core: one job of cdcp/job.hpp at a time, with the GIL released. _core.pyi describes it.
#include <atomic>
#include <mutex>
#include <sstream>

#include "values.hpp"

namespace cdcp::python {
namespace {

template <typename T>
py::object owned(T value) {
  const auto owner = std::make_shared<const T>(std::move(value));
  return to_python(*owner, owner);
}

// One thread calls solve(), verify() or restore() once, and nothing changes afterwards. Meanwhile
// another may call stop() and progress().
class Work : public std::enable_shared_from_this<Work> {
 public:
  void solve(const py::object& region, const py::object& job, const py::object& k,
             const py::object& given) {
    const auto count = from_python<std::optional<std::size_t>>(k);
    auto options = from_python<Options>(given);
    options.stop = [this] { return stopped_.load(); };
    options.progress = [this](const Progress& progress) {
      const std::lock_guard lock(mutex_);
      progress_ = progress;
    };
    load(region, job);
    const py::gil_scoped_release released;
    cover_ = solve_job(job_, *region_, count, options);
    note_answer(job_, count, *cover_, notes_);
  }

  void verify(const py::object& region, const py::object& job, unsigned threads) {
    load(region, job);
    const py::gil_scoped_release released;
    verdict_ = verify_job(job_, *region_, threads, notes_);
  }

  void restore(const py::object& job, const py::object& cover, const py::object& verdict) {
    assign(job_, job);
    assign(cover_, cover);
    assign(verdict_, verdict);
    const py::gil_scoped_release released;
    region_ = make_region(job_, notes_);
  }

  void stop() { stopped_ = true; }

  py::object progress() {
    std::unique_lock lock(mutex_);
    const std::optional<Progress> latest = progress_;
    lock.unlock();
    return owned(latest);
  }

  py::object notes() const { return owned(notes_); }
  py::object job() const { return to_python(job_, shared_from_this()); }
  py::object cover() const { return to_python(cover_, shared_from_this()); }
  py::object verdict() const { return to_python(verdict_, shared_from_this()); }

  bool optimal() const { return cover_.value().optimal(); }

  py::object system() const {
    const Labels& labels = job_.labels;
    return py::make_tuple(owned(job_.crs), owned(job_.sides),
                          owned(Labels{.crs_name = labels.crs_name,
                                       .datum = labels.datum,
                                       .unit = labels.unit,
                                       .inputs = labels.inputs,
                                       .weight = labels.weight,
                                       .skipped = labels.skipped,
                                       .allows_skipped = labels.allows_skipped}));
  }

  py::object in_file(const py::object& points) const {
    return owned(as_in_file(job_, from_python<std::vector<Point>>(points)));
  }

  py::bytes write(int number) const {
    const auto format = static_cast<Format>(number);
    std::ostringstream out;
    out.exceptions(std::ios::badbit);
    const auto write_on = [&](const auto& region) {
      const py::gil_scoped_release released;
      if (cover_) return write_cover(out, format, region, *cover_, job_.labels);
      write_verdict(out, format, region, job_.centers, job_.link_ratio, verdict_.value(),
                    job_.labels);
    };
    std::visit(write_on, region_.value());
    return std::move(out).str();
  }

 private:
  void load(const py::object& region, const py::object& job) {
    const auto input = from_python<Input>(region);
    const auto options = from_python<JobOptions>(job);
    const py::gil_scoped_release released;
    job_ = load_job(input, options, notes_);
    region_ = make_region(job_, notes_);
  }

  Notes notes_;
  Job job_;
  std::optional<JobRegion> region_;
  std::optional<Cover> cover_;
  std::optional<Verdict> verdict_;

  std::atomic<bool> stopped_ = false;
  std::mutex mutex_;
  std::optional<Progress> progress_;
};

py::object read(const std::string& bytes, int wanted, std::size_t records,
                const std::string& weight) {
  Shapes shapes;
  {
    const py::gil_scoped_release released;
    shapes = read_shapes(bytes, static_cast<Wanted>(wanted),
                         {.most_records = records, .weight = weight});
  }
  return owned(std::move(shapes));
}

template <typename Enum>
py::dict numbers(std::initializer_list<std::pair<const char*, Enum>> names) {
  py::dict dict;
  for (const auto& name : names) dict[name.first] = static_cast<int>(name.second);
  return dict;
}

void define_constants(py::module_& module) {
  module.attr("VERSION") = CDCP_VERSION;
  module.attr("MAX_FILE_SIZE") = max_file_size;
  module.attr("MAX_DISKS") = max_disks;
  module.attr("ANY_NETWORKS") = any_networks;
  py::dict names;
  for (const MethodInfo& info : methods()) names[py::cast(info.name)] = owned(info.method);
  names[py::cast(method_info(Method::exact).name)] = owned(Method::exact);
  module.attr("METHODS") = names;
  module.attr("SYSTEMS") = numbers<Crs>({{"planar", Crs::planar}, {"lonlat", Crs::lonlat}});
  module.attr("SIDES") =
      numbers<Sides>({{"straight", Sides::straight}, {"geodesic", Sides::geodesic}});
  module.attr("WANTED") = numbers<Wanted>({{"area", Wanted::outlines},
                                           {"lines", Wanted::lines},
                                           {"points", Wanted::points},
                                           {"everything", Wanted::everything}});
  module.attr("FORMATS") = numbers<Format>({{"text", Format::text},
                                            {"json", Format::json},
                                            {"svg", Format::svg},
                                            {"geojson", Format::geojson},
                                            {"kml", Format::kml},
                                            {"csv", Format::csv},
                                            {"nearest", Format::nearest}});
  using Status = ProofCheck::Status;
  module.attr("PROOFS") = numbers<Status>(
      {{"not checked", Status::not_checked}, {"holds", Status::holds}, {"fails", Status::fails}});
  module.attr("STATUSES") = numbers<SiteStatus>({{"existing", SiteStatus::existing},
                                                 {"gateway", SiteStatus::gateway},
                                                 {"unused", SiteStatus::unused}});
  using Kind = InputError::Kind;
  module.attr("KINDS") = numbers<Kind>({{"argument", Kind::argument},
                                        {"coordinate", Kind::coordinate},
                                        {"empty", Kind::empty},
                                        {"crossing", Kind::crossing},
                                        {"misplaced_hole", Kind::misplaced_hole},
                                        {"not_convex", Kind::not_convex},
                                        {"limit", Kind::limit},
                                        {"unreachable", Kind::unreachable},
                                        {"foreign_format", Kind::foreign_format},
                                        {"file", Kind::file},
                                        {"choice", Kind::choice},
                                        {"system", Kind::system}});
}

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    const auto* choice = dynamic_cast<const ChoiceError*>(&error);
    const py::object raised =
        py::module_::import("cdcp._errors")
            .attr("from_library")(owned(std::string(error.what())), owned(error.kind()),
                                  owned(error.place()), owned(choice ? choice->choices() : Notes()),
                                  owned(error.remedy()));
    PyErr_SetObject(py::type::handle_of(raised).ptr(), raised.ptr());
  }
}

void define(py::module_& module) {
  define_constants(module);
  py::register_local_exception_translator(translate);
  py::class_<Block>(module, "Block", py::buffer_protocol()).def_buffer([](Block& block) {
    return py::buffer_info(static_cast<const std::uint8_t*>(block.data),
                           static_cast<py::ssize_t>(block.size));
  });
  py::class_<Work, std::shared_ptr<Work>>(module, "Work")
      .def(py::init())
      .def("solve", &Work::solve)
      .def("verify", &Work::verify)
      .def("restore", &Work::restore)
      .def("stop", &Work::stop)
      .def("progress", &Work::progress)
      .def("notes", &Work::notes)
      .def("job", &Work::job)
      .def("cover", &Work::cover)
      .def("verdict", &Work::verdict)
      .def("optimal", &Work::optimal)
      .def("system", &Work::system)
      .def("in_file", &Work::in_file)
      .def("write", &Work::write);
  module.def("read", read);
  module.def("parse_length", [](const std::string& text) { return owned(parse_length(text)); });
  module.def("parse_share", [](const std::string& text) {
    JobOptions options;
    set_share(text, options);
    return owned(options.share);
  });
  module.def("files_of", [](const py::object& path) {
    return owned(files_of(from_python<std::string>(path)));
  });
  module.def("has_gdal", has_gdal);
}

}  // namespace
}  // namespace cdcp::python

PYBIND11_MODULE(_core, module) { cdcp::python::define(module); }
