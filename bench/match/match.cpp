// Times matches to equal masses within 1e-6, in units of CGAL's diagram of 1e5 random sites.
#include "../ours.hpp"
#include "../peer.hpp"
#include "problems.hpp"

#include <cstdio>
#include <sstream>

namespace
{

const char *const usage = R"(Usage: match [--problems LIST] [--scale X] [--repeats N] [--threads N]
  --problems  of %s (all)
  --scale     times as many sites and elements (1)
  --repeats   runs of which the median counts (3)
  --threads   for a second set of runs, which must give the same bits; 1 for none (2)
)";

struct Options {
    std::string problems = problem_names;
    double scale = 1;
    int repeats = 3, threads = 2;
};

bool parse(int argc, char **argv, Options &options)
{
    for (int k = 1; k + 1 < argc; k += 2) {
        const std::string flag = argv[k], value = argv[k + 1];
        if (flag == "--problems") {
            options.problems = value;
        } else if (flag == "--scale") {
            options.scale = std::stod(value);
        } else if (flag == "--repeats" || flag == "--threads") {
            (flag == "--repeats" ? options.repeats : options.threads) = std::stoi(value);
        } else {
            return false;
        }
    }
    return argc % 2 == 1 && options.repeats > 0 && options.scale > 0;
}

struct Run {
    double seconds = 0, cost = 0;
    int32_t steps = 0, diagrams = 0;
};

// From the transport's creation on.
Run time_match(const Problem &problem, int threads)
{
    double total = 0;
    int32_t dimension = 0;
    require_ok(otreg_prior_get_mass(problem.prior.get(), &total));
    require_ok(otreg_prior_get_dimension(problem.prior.get(), &dimension));
    const int32_t n = static_cast<int32_t>(problem.sites.size()) / dimension;
    const std::vector<double> masses(n, total / n);
    const auto note_step = [](int32_t step, double /*error*/, void *user) {
        static_cast<Run *>(user)->steps = step;
        return 0;
    };
    const auto count_diagram = [](void *user) {
        static_cast<Run *>(user)->diagrams++;
        return 0;
    };
    Run run;
    const double start = now();
    otreg_transport *handle = nullptr;
    require_ok(otreg_transport_create(problem.prior.get(), n, problem.sites.data(), &handle));
    const Transport transport(handle, otreg_transport_destroy);
    require_ok(otreg_transport_set_threads(handle, threads));
    require_ok(otreg_transport_set_match_monitor(handle, note_step, &run));
    require_ok(otreg_transport_set_interrupt(handle, count_diagram, &run));
    require_ok(otreg_transport_match(handle, masses.data(), 1e-6));
    run.seconds = now() - start;
    require_ok(otreg_transport_get_cost(handle, &run.cost));
    return run;
}

void measure(const std::string &name, const Options &options)
{
    const Problem problem = make_problem(name, options.scale), plain = make_problem("uniform", 1);
    std::vector<double> unit, one, several;
    Run run;
    for (int repeat = 0; repeat < options.repeats; repeat++) {
        unit.push_back(
            cgal_answer(plain.sites, std::vector<double>(plain.sites.size() / 2)).seconds);
        run = time_match(problem, 1);
        const Run threaded = options.threads > 1 ? time_match(problem, options.threads) : run;
        if (threaded.cost != run.cost) {
            throw std::runtime_error("threads changed the result");
        }
        one.push_back(run.seconds);
        several.push_back(threaded.seconds);
    }
    std::printf("%-16s %6d %9d %8.3f %8.2f %9.2f\n", name.c_str(), run.steps, run.diagrams,
                median(one), median(one) / median(unit), median(one) / median(several));
    std::fflush(stdout);
}

} // namespace

int main(int argc, char **argv)
try {
    Options options;
    if (!parse(argc, argv, options)) {
        std::fprintf(stderr, usage, problem_names);
        return 2;
    }
    std::printf("%-16s %6s %9s %8s %8s %9s\n", "", "steps", "diagrams", "seconds", "in CGAL",
                "speed-up");
    std::istringstream list(options.problems);
    for (std::string name; std::getline(list, name, ',');) {
        measure(name, options);
    }
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "match: %s\n", error.what());
    return 1;
}
