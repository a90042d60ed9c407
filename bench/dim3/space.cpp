// Times diagrams in space beside CGAL's and voro++'s, and checks that they agree.
#include "inputs.hpp"
#include "ours.hpp"
#include "peers.hpp"

#include <cstdio>
#include <map>
#include <sstream>

namespace
{

const char *const usage =
    R"(Usage: space [--tasks LIST] [--inputs LIST] [--sizes LIST] [--repeats N] [--threads N]
  --tasks    of first,later,voxels,mesh,function,match,move,locate (all),
             and match-voxels,match-mesh
  --inputs   of random,grid,half,tenth (all), and clustered
  --sizes    numbers of sites (1e5)
  --repeats  of our runs, of which the median counts (3)
  --threads  for later diagrams; all else runs on one (2)
  --peers    0 to leave them out, as for a profile (1)
)";

std::vector<std::string> split(const std::string &list)
{
    std::vector<std::string> words;
    std::istringstream stream(list);
    for (std::string word; std::getline(stream, word, ',');) {
        words.push_back(word);
    }
    return words;
}

Transport create(const otreg_prior *prior, const Vector &sites)
{
    otreg_transport *transport = nullptr;
    require_ok(otreg_transport_create(prior, static_cast<int32_t>(sites.size() / 3), sites.data(),
                                      &transport));
    return {transport, otreg_transport_destroy};
}

Answer diagram(Transport &transport, const otreg_prior *prior, const Vector &sites,
               const Vector &psi)
{
    return our_answer(transport, sites, psi, [&] { return create(prior, sites); });
}

// The tasks on one input. Each prints the rest of its line.
class Trial
{
public:
    int repeats = 1, threads = 1;

    Trial(SpatialInput given, bool peers) : input(std::move(given)), with_peers(peers)
    {
        unit = with_peers ? cgal_answer_3d(input.sites, input.first) : Answer{};
    }

    [[nodiscard]] int size() const { return static_cast<int>(input.first.size()); }

    void first() const
    {
        Answer ours = first_diagram(cube.get());
        check(ours, unit);
        auto n_empty = static_cast<double>(std::count(ours.masses.begin(), ours.masses.end(), 0));
        print_speed(ours.seconds, unit.seconds);
        std::printf("; %.0f%% of cells; %.0f bytes a site", 100 - 100 * n_empty / size(),
                    ours.bytes / size());
        if (with_peers && *std::max_element(input.first.begin(), input.first.end()) == 0) {
            Answer voro = voro_answer(input.sites);
            voro.cost = ours.cost;
            require_agreement(ours, voro);
            std::printf("; %.1f x voro++", voro.seconds / ours.seconds);
        }
    }

    void later() const
    {
        std::vector<Vector> seconds(input.later.size());
        double ours = 0, peer = 0;
        for (int repeat = 0; repeat < repeats; repeat++) {
            Transport transport = used_transport();
            require_ok(otreg_transport_set_threads(transport.get(), threads));
            for (size_t step = 0; step < seconds.size(); step++) {
                Answer answer = diagram(transport, nullptr, input.sites, input.later[step]);
                seconds[step].push_back(answer.seconds);
                if (with_peers && repeat == 0) {
                    Answer theirs = input.later[step] == input.first
                                        ? unit
                                        : cgal_answer_3d(input.sites, input.later[step]);
                    check(answer, theirs);
                    peer += theirs.seconds / static_cast<double>(seconds.size());
                }
            }
        }
        for (const Vector &step : seconds) {
            ours += median(step) / static_cast<double>(seconds.size());
        }
        print_speed(ours, peer);
        std::printf("; by step");
        for (const Vector &step : seconds) {
            std::printf(" %.2f", 1e6 * median(step) / size());
        }
    }

    void on_prior(const std::string &kind) const
    {
        print_cost(first_diagram(make_prior(kind, 6 * size()).get()).seconds);
    }

    void match(const std::string &kind) const
    {
        Prior prior = make_prior(kind, 6 * size());
        double mass = 0;
        require_ok(otreg_prior_get_mass(prior.get(), &mass));
        const Vector targets(input.first.size(), mass / size());
        print_cost(median_of([&] {
            double start = now();
            require_ok(otreg_transport_match(create(prior.get(), input.sites).get(), targets.data(),
                                             1e-6));
            return now() - start;
        }));
    }

    // By up to a tenth of the spacing.
    void move() const
    {
        Vector moved = random_points(size(), 2);
        for (size_t k = 0; k < moved.size(); k++) {
            moved[k] = input.sites[k] + moved[k] * 0.2 / std::cbrt(size()) / std::sqrt(3);
        }
        double seconds = median_of([&] {
            Transport transport = used_transport();
            double start = now();
            require_ok(otreg_transport_set_sites(transport.get(), moved.data()));
            double setting = now() - start;
            return setting + diagram(transport, nullptr, moved, input.first).seconds;
        });
        print_cost(seconds);
        std::printf("; %.2f of a new transport",
                    seconds / first_diagram(cube.get(), &moved).seconds);
    }

    void locate() const
    {
        const Vector points = random_points(10 * size(), 3);
        std::vector<int32_t> found(points.size() / 3);
        Transport transport = used_transport();
        print_cost(median_of([&] {
            double start = now();
            require_ok(
                otreg_transport_locate(transport.get(), 10 * size(), points.data(), found.data()));
            return now() - start;
        }));
        std::printf("; for ten points a site");
    }

private:
    SpatialInput input;
    bool with_peers;
    Answer unit;
    Prior cube = make_prior("cube", 1);

    template <class Run> [[nodiscard]] double median_of(Run run) const
    {
        Vector seconds(repeats);
        std::generate(seconds.begin(), seconds.end(), run);
        return median(seconds);
    }

    [[nodiscard]] Transport used_transport() const
    {
        Transport transport(nullptr, otreg_transport_destroy);
        diagram(transport, cube.get(), input.sites, input.first);
        return transport;
    }

    Answer first_diagram(const otreg_prior *prior, const Vector *sites = nullptr) const
    {
        Answer answer;
        double seconds = median_of([&] {
            Transport transport(nullptr, otreg_transport_destroy);
            answer = diagram(transport, prior, sites ? *sites : input.sites, input.first);
            return answer.seconds;
        });
        answer.seconds = seconds;
        return answer;
    }

    void check(const Answer &ours, const Answer &peer) const
    {
        if (with_peers) {
            require_agreement(ours, peer);
        }
    }

    void print_speed(double ours, double peer) const
    {
        std::printf("%6.2f %6.2f  %4.1f x CGAL", 1e6 * ours / size(), 1e6 * peer / size(),
                    peer / ours);
    }

    void print_cost(double ours) const
    {
        std::printf("%6.2f %6.2f  %4.2f CGAL diagrams", 1e6 * ours / size(),
                    1e6 * unit.seconds / size(), with_peers ? ours / unit.seconds : 0);
    }
};

void run_task(const Trial &trial, const std::string &task)
{
    const std::map<std::string, void (Trial::*)() const> tasks = {{"first", &Trial::first},
                                                                  {"later", &Trial::later},
                                                                  {"move", &Trial::move},
                                                                  {"locate", &Trial::locate}};
    if (task == "voxels" || task == "mesh" || task == "function") {
        trial.on_prior(task);
    } else if (task == "match" || task == "match-voxels" || task == "match-mesh") {
        trial.match(task == "match" ? "cube" : task.substr(task.find('-') + 1));
    } else if (tasks.count(task) > 0) {
        (trial.*tasks.at(task))();
    } else {
        throw std::runtime_error("there is no task named " + task);
    }
}

} // namespace

int main(int argc, char **argv)
try {
    std::map<std::string, std::string> options = {
        {"--tasks", "first,later,voxels,mesh,function,match,move,locate"},
        {"--inputs", "random,grid,half,tenth"},
        {"--sizes", "1e5"},
        {"--repeats", "3"},
        {"--threads", "2"},
        {"--peers", "1"}};
    for (int k = 1; k < argc; k += 2) {
        if (k + 1 == argc || options.count(argv[k]) == 0) {
            std::fputs(usage, stdout);
            return std::string(argv[k]) == "--help" ? 0 : 2;
        }
        options[argv[k]] = argv[k + 1];
    }
    std::printf("Microseconds per site.\n\ninput       sites task           ours   CGAL\n");
    for (const std::string &kind : split(options["--inputs"])) {
        for (const std::string &size : split(options["--sizes"])) {
            Trial trial(make_spatial_input(kind, static_cast<int>(std::stod(size))),
                        options["--peers"] != "0");
            trial.repeats = std::max(1, std::stoi(options["--repeats"]));
            trial.threads = std::stoi(options["--threads"]);
            for (const std::string &task : split(options["--tasks"])) {
                std::printf("%-9s %7d %-12s ", kind.c_str(), trial.size(), task.c_str());
                run_task(trial, task);
                std::printf("\n");
                std::fflush(stdout);
            }
        }
    }
    return 0;
} catch (const std::exception &error) {
    std::fprintf(stderr, "space: %s\n", error.what());
    return 1;
}
