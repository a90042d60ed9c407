// Times our diagrams and CGAL's in turn, and checks that they agree.
#include "inputs.hpp"
#include "ours.hpp"
#include "peer.hpp"
#include "standard.hpp"

#include <cstdio>
#include <sstream>

namespace
{

const char *const usage =
    R"(Usage: diagrams [--inputs LIST] [--sizes LIST] [--repeats N] [--threads N] [--level N]
  --inputs   of uniform,clustered,mesh,emptied,solve (all)
  --sizes    numbers of sites (1e4,1e5,1e6); 1e7 takes 7 GB and 15 minutes a run
  --repeats  runs of which the median counts (3)
  --threads  for later diagrams and the solve (2)
  --level    of the timed solve of the standard problem; 0 for none (8)
)";

struct Options {
    std::string inputs = "uniform,clustered,mesh,emptied,solve", sizes = "1e4,1e5,1e6";
    int repeats = 3, threads = 2, level = 8;
};

std::vector<std::string> split(const std::string &list)
{
    std::vector<std::string> words;
    std::istringstream stream(list);
    for (std::string word; std::getline(stream, word, ',');) {
        words.push_back(word);
    }
    return words;
}

bool parse(int argc, char **argv, Options &options)
{
    for (int k = 1; k + 1 < argc; k += 2) {
        std::string flag = argv[k];
        if (flag == "--inputs" || flag == "--sizes") {
            (flag == "--inputs" ? options.inputs : options.sizes) = argv[k + 1];
        } else if (flag == "--repeats" || flag == "--threads") {
            (flag == "--repeats" ? options.repeats : options.threads) = std::stoi(argv[k + 1]);
        } else if (flag == "--level") {
            options.level = std::stoi(argv[k + 1]);
        } else {
            return false;
        }
    }
    return argc % 2 == 1 && options.repeats > 0;
}

// The seconds of each run of one diagram.
struct Duel {
    std::vector<double> ours, peer;
    double our_bytes = 0, peer_bytes = 0, share_shown = 0;

    void run(Transport &transport, const std::vector<double> &sites, const std::vector<double> &psi)
    {
        Answer our = our_answer(transport, sites, psi), their = cgal_answer(sites, psi);
        require_agreement(our, their);
        ours.push_back(our.seconds);
        peer.push_back(their.seconds);
        auto n = static_cast<double>(psi.size());
        our_bytes = our.bytes / n;
        peer_bytes = their.bytes / n;
        share_shown =
            1 - static_cast<double>(std::count(our.masses.begin(), our.masses.end(), 0)) / n;
    }
};

void compare_diagrams(const std::string &kind, const Input &input, const Options &options)
{
    Duel first;
    std::vector<Duel> later(input.later.size());
    for (int repeat = 0; repeat < options.repeats; repeat++) {
        Transport transport(nullptr, otreg_transport_destroy);
        first.run(transport, input.sites, input.first);
        require_ok(otreg_transport_set_threads(transport.get(), options.threads));
        for (size_t step = 0; step < later.size(); step++) {
            later[step].run(transport, input.sites, input.later[step]);
        }
    }
    double ours = 0, peer = 0, worst = INFINITY;
    for (const Duel &step : later) {
        ours += median(step.ours);
        peer += median(step.peer);
        worst = std::min(worst, median(step.peer) / median(step.ours));
    }
    double per_site = 1e9 / static_cast<double>(input.first.size());
    double per_step = per_site / static_cast<double>(later.size());
    std::printf("%-9s %9zu %4.0f%% | %5.0f %5.0f %5.1f | %5.0f %5.0f %5.1f %5.1f | %4.0f %4.0f\n",
                kind.c_str(), input.first.size(), 100 * first.share_shown,
                median(first.ours) * per_site, median(first.peer) * per_site,
                median(first.peer) / median(first.ours), ours * per_step, peer * per_step,
                peer / ours, worst, first.our_bytes, first.peer_bytes);
    std::fflush(stdout);
}

void compare_solve(const Options &options)
{
    std::vector<double> ours, peer;
    long diagrams = 0;
    for (int repeat = 0; repeat < options.repeats; repeat++) {
        StandardSolve solve = solve_standard(options.level, options.threads);
        ours.push_back(solve.library_seconds);
        peer.push_back(cgal_answer(solve.sites, solve.iterates.back()).seconds);
        diagrams = solve.diagrams;
    }
    std::printf("\nStandard problem, level %d: %.3f s in the library, with %ld diagrams.\n"
                "That is %.1f times CGAL's %.3f s for the optimum's diagram.\n",
                options.level, median(ours), diagrams, median(ours) / median(peer), median(peer));
}

} // namespace

int main(int argc, char **argv)
try {
    Options options;
    if (!parse(argc, argv, options)) {
        std::fputs(usage, stdout);
        return argc == 2 && std::string(argv[1]) == "--help" ? 0 : 2;
    }
    std::printf(
        "Nanoseconds and bytes per site. Later diagrams are on %d threads; `worst` is the lowest "
        "ratio of one.\n\n"
        "                          |   first diagram   |     later diagrams      |   bytes\n"
        "input         sites cells |  ours  CGAL ratio |  ours  CGAL ratio worst | ours CGAL\n",
        options.threads);
    for (const std::string &kind : split(options.inputs)) {
        for (const std::string &size : split(options.sizes)) {
            compare_diagrams(kind, make_input(kind, static_cast<int>(std::stod(size))), options);
        }
    }
    if (options.level > 0) {
        compare_solve(options);
    }
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "diagrams: %s\n", error.what());
    return 1;
}
