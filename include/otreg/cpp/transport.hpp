/**
 * @file
 * The transport, for C++.
 */
#ifndef OTREG_CPP_TRANSPORT_HPP
#define OTREG_CPP_TRANSPORT_HPP

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <otreg/cpp/prior.hpp>
#include <otreg/transport.h>
#include <vector>

namespace otreg
{

/** A view of a square matrix in CSR. */
struct SparseMatrix {
    Indices row_start; /**< One offset per row, and the number of entries. */
    Indices columns;   /**< The column of each entry. */
    Values values;     /**< The value of each entry. */
};

/** A view of one cell. */
struct Cell {
    Values vertices;    /**< Counterclockwise. */
    Indices neighbours; /**< What lies across the edge from each vertex to the next. */
};

/** A view of convex polygons. */
struct Polygons {
    Indices piece_start; /**< Into the vertices; one more than there are polygons. */
    Values vertices;     /**< Those of each polygon, counterclockwise. */
};

/** A view of one cell in space. */
struct Polyhedron {
    Values vertices;    /**< Their points. */
    Indices face_start; /**< Into the corners; one more than there are faces. */
    Indices corners;    /**< The vertex at each, counterclockwise as seen from outside. */
    Indices neighbours; /**< What lies across each face. */
};

/** A view of convex polyhedra. */
struct Polyhedra {
    Values vertices;     /**< Their points. */
    Indices piece_start; /**< Into the faces; one more than there are polyhedra. */
    Indices face_start;  /**< Into the corners; one more than there are faces. */
    Indices corners;     /**< The vertex at each, counterclockwise as seen from outside. */
};

/** Points that have been merged into distinct sites. */
struct Groups {
    std::vector<std::int32_t> group; /**< That of each point. */
    std::vector<double> sites;       /**< The first point of each group. */
};

/** otreg_group_sites() */
inline Groups group_sites(std::int32_t dimension, Values points, double distance)
{
    const std::size_t stride = dimension > 0 ? static_cast<std::size_t>(dimension) : 1;
    Groups merged{std::vector<std::int32_t>(points.size() / stride),
                  std::vector<double>(points.size())};
    std::int32_t n = 0;
    check(otreg_group_sites(dimension, detail::count(points, stride, "points"), points.data(),
                            distance, &n, merged.group.data(), merged.sites.data()));
    merged.sites.resize(stride * static_cast<std::size_t>(n));
    return merged;
}

/** The derivatives of W_2^2(u_d, u). */
struct CostGradients {
    std::vector<double> in_masses; /**< One number per site. */
    std::vector<double> in_sites;  /**< One vector per site. */
};

namespace detail
{

inline SparseMatrix view(std::size_t n, const std::int32_t *row_start, const std::int32_t *columns,
                         const double *values) noexcept
{
    return {Indices(row_start, n + 1), view(columns, row_start[n]), view(values, row_start[n])};
}

// What the C transport's interrupt points to. The solvers of a transport share it.
struct Interruption {
    std::function<bool()> go_on;
    Relay relay;

    static int call(void *user)
    {
        Interruption &self = *static_cast<Interruption *>(user);
        return self.relay.run([&] { return self.go_on() ? 0 : 1; });
    }
};

} // namespace detail

class Solver;

/** Owns an ::otreg_transport. Its getters are not const, since they compute the cells when due. */
class Transport
{
public:
    /** Watches match(), and returns whether to go on. */
    using Monitor = std::function<bool(std::int32_t step, double error)>;

    /** otreg_transport_create() */
    Transport(const Prior &prior, Values sites)
        : dimension_(prior.dimension()), size_(sites.size() / dimension_)
    {
        otreg_transport *handle = nullptr;
        check(otreg_transport_create(prior.get(), detail::count(sites, dimension_, "sites"),
                                     sites.data(), &handle));
        handle_.reset(handle);
    }

    /** The number of sites. */
    std::size_t size() const noexcept { return size_; }

    /** The number of coordinates of each. */
    std::size_t dimension() const noexcept { return dimension_; }

    /** otreg_transport_set_threads() */
    void set_threads(std::int32_t n) { check(otreg_transport_set_threads(get(), n)); }
    /** otreg_transport_set_sites() */
    void set_sites(Values sites)
    {
        check(otreg_transport_set_sites(get(), detail::sized(sites, dimension_ * size_, "sites")));
    }
    /** otreg_transport_set_xi() */
    void set_xi(Values xi) { check(otreg_transport_set_xi(get(), detail::sized(xi, size_, "xi"))); }
    /** otreg_transport_set_weights() */
    void set_weights(Values psi)
    {
        check(otreg_transport_set_weights(get(), detail::sized(psi, size_, "psi")));
    }

    /** otreg_transport_get_xi() */
    std::vector<double> xi() { return copy(otreg_transport_get_xi, size_); }
    /** otreg_transport_get_weights() */
    std::vector<double> weights() { return copy(otreg_transport_get_weights, size_); }
    /** otreg_transport_get_masses() */
    std::vector<double> masses() { return copy(otreg_transport_get_masses, size_); }
    /** otreg_transport_get_centroids() */
    std::vector<double> centroids()
    {
        return copy(otreg_transport_get_centroids, dimension_ * size_);
    }
    /** otreg_transport_get_cost() */
    double cost() { return detail::read(otreg_transport_get_cost, get()); }

    /** otreg_transport_get_cost_gradients() */
    CostGradients cost_gradients()
    {
        CostGradients of{std::vector<double>(size_), std::vector<double>(dimension_ * size_)};
        check(otreg_transport_get_cost_gradients(get(), of.in_masses.data(), of.in_sites.data()));
        return of;
    }

    /** otreg_transport_get_theta(): valid until the weights change. */
    SparseMatrix theta()
    {
        const std::int32_t *row_start = nullptr, *columns = nullptr;
        const double *values = nullptr;
        check(otreg_transport_get_theta(get(), &row_start, &columns, &values));
        return detail::view(size_, row_start, columns, values);
    }

    /** otreg_transport_apply_theta() */
    void apply_theta(Values x, Results y)
    {
        check(otreg_transport_apply_theta(get(), detail::sized(x, size_, "x"),
                                          detail::sized(y, size_, "y")));
    }

    /** otreg_transport_get_cell(): valid until its next call, or until the weights change. */
    Cell cell(std::int32_t site)
    {
        std::int32_t n = 0;
        const double *vertices = nullptr;
        const std::int32_t *neighbours = nullptr;
        check(otreg_transport_get_cell(get(), site, &n, &vertices, &neighbours));
        return {detail::view(vertices, n, 2), detail::view(neighbours, n)};
    }

    /** otreg_transport_get_cell_pieces(): valid until its next call, or until the weights change.
     */
    Polygons cell_pieces(std::int32_t site)
    {
        std::int32_t n = 0;
        const std::int32_t *start = nullptr;
        const double *vertices = nullptr;
        check(otreg_transport_get_cell_pieces(get(), site, &n, &start, &vertices));
        return {detail::view(start, n + 1), detail::view(vertices, start[n], 2)};
    }

    /** otreg_transport_get_polyhedron(): valid until its next call, or until the weights change. */
    Polyhedron polyhedron(std::int32_t site)
    {
        std::int32_t n_vertices = 0, n = 0;
        const double *vertices = nullptr;
        const std::int32_t *start = nullptr, *corners = nullptr, *neighbours = nullptr;
        check(otreg_transport_get_polyhedron(get(), site, &n_vertices, &vertices, &n, &start,
                                             &corners, &neighbours));
        return {detail::view(vertices, n_vertices, 3), detail::view(start, n + 1),
                detail::view(corners, start[n]), detail::view(neighbours, n)};
    }

    /** otreg_transport_get_polyhedron_pieces(): valid until its next call, or new weights. */
    Polyhedra polyhedron_pieces(std::int32_t site)
    {
        std::int32_t n_vertices = 0, n = 0;
        const double *vertices = nullptr;
        const std::int32_t *pieces = nullptr, *faces = nullptr, *corners = nullptr;
        check(otreg_transport_get_polyhedron_pieces(get(), site, &n_vertices, &vertices, &n,
                                                    &pieces, &faces, &corners));
        return {detail::view(vertices, n_vertices, 3), detail::view(pieces, n + 1),
                detail::view(faces, pieces[n] + 1), detail::view(corners, faces[pieces[n]])};
    }

    /** otreg_transport_locate() */
    std::vector<std::int32_t> locate(Values points)
    {
        const std::int32_t n = detail::count(points, dimension_, "points");
        std::vector<std::int32_t> sites(static_cast<std::size_t>(n));
        check(otreg_transport_locate(get(), n, points.data(), sites.data()));
        return sites;
    }

    /** otreg_transport_check_differentiability(): a point where (DC) fails, if there is one. */
    std::optional<std::array<double, 2>> degenerate_point()
    {
        std::int32_t holds = 0;
        std::array<double, 2> point{};
        check(otreg_transport_check_differentiability(get(), &holds, point.data()));
        return holds ? std::nullopt : std::make_optional(point);
    }

    /** otreg_transport_get_configuration(): valid until the weights change. */
    Indices configuration()
    {
        std::int32_t n = 0;
        const std::int32_t *triples = nullptr;
        check(otreg_transport_get_configuration(get(), &n, &triples));
        return detail::view(triples, n, 3);
    }

    /** otreg_transport_match(), with otreg_transport_set_match_monitor() for this call alone. */
    void match(Values masses, double tolerance, const Monitor &monitor = {})
    {
        struct Call {
            const Monitor &monitor;
            detail::Relay relay;
        } call{monitor, {}};
        const otreg_match_monitor_fn watch = [](std::int32_t step, double error, void *user) {
            Call &self = *static_cast<Call *>(user);
            return self.relay.run([&] { return self.monitor(step, error) ? 0 : 1; });
        };
        const double *targets = detail::sized(masses, size_, "masses");
        check(otreg_transport_set_match_monitor(get(), monitor ? watch : nullptr, &call));
        const otreg_status status = otreg_transport_match(get(), targets, tolerance);
        otreg_transport_set_match_monitor(get(), nullptr, nullptr);
        check(interruption_->relay.rethrow_or(call.relay.rethrow_or(status)));
    }

    /** otreg_transport_set_interrupt(): `go_on` is asked before each diagram, and may throw. */
    void set_interrupt(std::function<bool()> go_on)
    {
        check(otreg_transport_set_interrupt(get(), go_on ? detail::Interruption::call : nullptr,
                                            interruption_.get()));
        interruption_->go_on = std::move(go_on);
    }

    /** otreg_prior_create_from_cells() */
    Prior prior_from_cells(Values masses)
    {
        otreg_prior *handle = nullptr;
        check(
            otreg_prior_create_from_cells(get(), detail::sized(masses, size_, "masses"), &handle));
        return Prior(handle);
    }

    /** otreg_transport_write_svg() */
    void write_svg(const std::string &path)
    {
        check(otreg_transport_write_svg(get(), path.c_str()));
    }
    /** otreg_transport_write_vtk() */
    void write_vtk(const std::string &path)
    {
        check(otreg_transport_write_vtk(get(), path.c_str()));
    }

    /** The C handle, which stays this object's. */
    otreg_transport *get() const noexcept { return handle_.get(); }

private:
    friend class Solver;

    std::vector<double> copy(otreg_status (*getter)(otreg_transport *, double *), std::size_t n)
    {
        std::vector<double> values(n);
        check(getter(get(), values.data()));
        return values;
    }

    std::unique_ptr<otreg_transport, detail::Deleter<otreg_transport_destroy>> handle_;
    std::shared_ptr<detail::Interruption> interruption_ = std::make_shared<detail::Interruption>();
    std::size_t dimension_, size_;
};

} // namespace otreg

#endif
