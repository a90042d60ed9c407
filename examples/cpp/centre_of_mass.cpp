// Pulls the centre of mass of a square towards a target: g(u) = |mean(u) - target|^2 / 2.
//
// With a site at every point of the plane the best plan would shift the square by
// target / (1 + alpha). A grid of sites comes close.
//
//     c++ -std=c++17 centre_of_mass.cpp $(pkg-config --cflags --libs otreg)
#include <complex>
#include <iostream>
#include <otreg/otreg.hpp>
#include <vector>

using Point = std::complex<double>;

int main()
try {
    std::vector<double> sites;
    for (int row = -20; row <= 20; row++) {
        for (int column = -20; column <= 20; column++) {
            sites.insert(sites.end(), {column / 20.0, row / 20.0});
        }
    }
    const auto mean = [&](otreg::Values u) {
        Point sum = 0;
        for (std::size_t i = 0; i < u.size(); i++) {
            sum += u[i] * Point(sites[2 * i], sites[2 * i + 1]);
        }
        return sum;
    };

    const Point target(0.6, 0.3);
    const auto objective = [&](otreg::Values u, otreg::Results gradient) {
        const Point miss = mean(u) - target;
        for (std::size_t i = 0; i < u.size(); i++) {
            gradient[i] = miss.real() * sites[2 * i] + miss.imag() * sites[2 * i + 1];
        }
        return std::norm(miss) / 2;
    };

    const double alpha = 0.5;
    const auto square = otreg::Prior::polygon({-0.5, -0.5, 0.5, -0.5, 0.5, 0.5, -0.5, 0.5});
    otreg::Transport transport(square, sites);
    otreg::Solver solver(transport, alpha, objective);
    solver.set_curvature(OTREG_CURVATURE_QUADRATIC);
    solver.set_monitor([](const otreg::Progress &now) {
        std::cout << "step " << now.step << ": J = " << now.objective << '\n';
        return true;
    });
    solver.solve();

    std::cout << "The centre of mass is " << mean(transport.masses()) << "; a shift would give "
              << target / (1 + alpha) << ".\n";
} catch (const std::exception &error) {
    std::cerr << error.what() << '\n';
    return 1;
}
