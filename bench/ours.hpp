// The library's side of the benchmarks.
#ifndef BENCH_OURS_HPP
#define BENCH_OURS_HPP

#include "answer.hpp"
#include "measure.hpp"

#include <memory>
#include <otreg/otreg.h>

inline void require_ok(otreg_status status)
{
    if (status != OTREG_OK) {
        throw std::runtime_error(otreg_last_error());
    }
}

using Transport = std::unique_ptr<otreg_transport, decltype(&otreg_transport_destroy)>;

inline Transport create_transport(const std::vector<double> &sites, int threads,
                                  const std::vector<double> &domain = {-1, -1, 1, -1, 1, 1, -1, 1})
{
    otreg_prior *prior = nullptr;
    otreg_transport *transport = nullptr;
    require_ok(otreg_prior_create_polygon(static_cast<int32_t>(domain.size() / 2), domain.data(), 1,
                                          &prior));
    otreg_status status = otreg_transport_create(prior, static_cast<int32_t>(sites.size() / 2),
                                                 sites.data(), &transport);
    otreg_prior_destroy(prior);
    require_ok(status);
    Transport owner(transport, otreg_transport_destroy);
    require_ok(otreg_transport_set_threads(transport, threads));
    return owner;
}

// One diagram. A transport that is still empty comes from `create`, on the clock.
template <class Create>
Answer our_answer(Transport &transport, const std::vector<double> &sites,
                  const std::vector<double> &psi, Create create)
{
    Answer answer;
    answer.masses.resize(psi.size());
    const int32_t *row_start = nullptr, *columns = nullptr;
    const double *values = nullptr;

    double bytes_before = heap_bytes(), start = now();
    if (!transport) {
        transport = create();
    }
    require_ok(otreg_transport_set_weights(transport.get(), psi.data()));
    require_ok(otreg_transport_get_masses(transport.get(), answer.masses.data()));
    require_ok(otreg_transport_get_cost(transport.get(), &answer.cost));
    require_ok(otreg_transport_get_theta(transport.get(), &row_start, &columns, &values));
    answer.seconds = now() - start;
    answer.bytes = heap_bytes() - bytes_before;

    size_t dim = sites.size() / psi.size();
    answer.theta_x.resize(psi.size());
    for (size_t i = 0; i < psi.size(); i++) {
        for (int32_t k = row_start[i]; k < row_start[i + 1]; k++) {
            answer.theta_x[i] += values[k] * (sites[dim * columns[k]] - sites[dim * i]);
        }
    }
    return answer;
}

// In the plain square, on one thread.
inline Answer our_answer(Transport &transport, const std::vector<double> &sites,
                         const std::vector<double> &psi)
{
    return our_answer(transport, sites, psi, [&] { return create_transport(sites, 1); });
}

#endif
