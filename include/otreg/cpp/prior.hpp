/**
 * @file
 * The prior, for C++.
 */
#ifndef OTREG_CPP_PRIOR_HPP
#define OTREG_CPP_PRIOR_HPP

#include <functional>
#include <memory>
#include <otreg/cpp/span.hpp>
#include <otreg/prior.h>

namespace otreg
{

/** Owns an ::otreg_prior. Points are laid out as x0, y0, x1, y1, ..., or with z in space. */
class Prior
{
public:
    /** Writes the density at each of a batch of points. */
    using Density = std::function<void(Values points, Results density)>;

    /** Takes over a handle. */
    explicit Prior(otreg_prior *handle) noexcept : handle_(handle) {}

    /** otreg_prior_create_polygon() */
    static Prior polygon(Values vertices, double density = 1)
    {
        return create(otreg_prior_create_polygon, detail::count(vertices, 2, "vertices"),
                      vertices.data(), density);
    }

    /** otreg_prior_create_mesh() */
    static Prior mesh(Values nodes, Indices triangles, Values nodal_density)
    {
        const std::int32_t n_nodes = detail::count(nodes, 2, "nodes");
        return create(otreg_prior_create_mesh, n_nodes, nodes.data(),
                      detail::count(triangles, 3, "triangles"), triangles.data(),
                      detail::sized(nodal_density, nodes.size() / 2, "nodal_density"));
    }

    /** otreg_prior_create_triangles() */
    static Prior triangles(Values nodes, Indices triangles, Values triangle_density)
    {
        const std::int32_t n_triangles = detail::count(triangles, 3, "triangles");
        return create(otreg_prior_create_triangles, detail::count(nodes, 2, "nodes"), nodes.data(),
                      n_triangles, triangles.data(),
                      detail::sized(triangle_density, triangles.size() / 3, "triangle_density"));
    }

    /** otreg_prior_create_image() */
    static Prior image(std::int32_t n_columns, std::int32_t n_rows, Values pixels, Values box)
    {
        if (n_columns > 0 && n_rows > 0) { // the library names a bad count better
            const auto row = static_cast<std::size_t>(n_columns);
            detail::sized(pixels, row * static_cast<std::size_t>(n_rows), "pixels");
        }
        return create(otreg_prior_create_image, n_columns, n_rows, pixels.data(),
                      detail::sized(box, 4, "box"));
    }

    /** otreg_prior_create_rings() */
    static Prior rings(Indices ring_start, Values vertices, double density = 1)
    {
        const std::int32_t n_rings = detail::count(ring_start, 1, "ring_start") - 1;
        if (n_rings > 0 && ring_start.end()[-1] > 0) {
            detail::sized(vertices, 2 * static_cast<std::size_t>(ring_start.end()[-1]), "vertices");
        }
        return create(otreg_prior_create_rings, n_rings, ring_start.data(), vertices.data(),
                      density);
    }

    /** otreg_prior_create_polyhedron() */
    static Prior polyhedron(Values points, double density = 1)
    {
        return create(otreg_prior_create_polyhedron, detail::count(points, 3, "points"),
                      points.data(), density);
    }

    /** otreg_prior_create_mesh_3d() */
    static Prior mesh_3d(Values nodes, Indices tetrahedra, Values nodal_density)
    {
        const std::int32_t n_nodes = detail::count(nodes, 3, "nodes");
        return create(otreg_prior_create_mesh_3d, n_nodes, nodes.data(),
                      detail::count(tetrahedra, 4, "tetrahedra"), tetrahedra.data(),
                      detail::sized(nodal_density, nodes.size() / 3, "nodal_density"));
    }

    /** otreg_prior_create_tetrahedra() */
    static Prior tetrahedra(Values nodes, Indices tetrahedra, Values tetrahedron_density)
    {
        const std::int32_t n_tetrahedra = detail::count(tetrahedra, 4, "tetrahedra");
        return create(
            otreg_prior_create_tetrahedra, detail::count(nodes, 3, "nodes"), nodes.data(),
            n_tetrahedra, tetrahedra.data(),
            detail::sized(tetrahedron_density, tetrahedra.size() / 4, "tetrahedron_density"));
    }

    /** otreg_prior_create_voxels() */
    static Prior voxels(std::int32_t n_x, std::int32_t n_y, std::int32_t n_z, Values voxels,
                        Values box)
    {
        const double count = 1.0 * n_x * n_y * n_z; // the library names a bad count better
        if (n_x > 0 && n_y > 0 && n_z > 0 && count <= std::numeric_limits<std::int32_t>::max()) {
            detail::sized(voxels, static_cast<std::size_t>(count), "voxels");
        }
        return create(otreg_prior_create_voxels, n_x, n_y, n_z, voxels.data(),
                      detail::sized(box, 6, "box"));
    }

    /** otreg_prior_create_periodic() */
    static Prior periodic(const Prior &prior, Indices wrapped)
    {
        return create(otreg_prior_create_periodic, prior.get(),
                      detail::sized(wrapped, prior.dimension(), "wrapped"));
    }

    /** otreg_prior_create_function() */
    static Prior function(const Prior &domain, const Density &density, double spacing = 0)
    {
        struct Call {
            const Density &density;
            std::size_t dimension;
            detail::Relay relay;
        } call{density, domain.dimension(), {}};
        const otreg_density_fn sample = [](std::int32_t n, const double *points, double *values,
                                           void *user) {
            Call &self = *static_cast<Call *>(user);
            return self.relay.run([&] {
                self.density(detail::view(points, n, self.dimension), detail::view(values, n));
                return 0;
            });
        };
        otreg_prior *handle = nullptr;
        check(call.relay.rethrow_or(
            otreg_prior_create_function(domain.get(), sample, &call, spacing, &handle)));
        return Prior(handle);
    }

    /** otreg_prior_get_mass() */
    double mass() const { return detail::read(otreg_prior_get_mass, get()); }

    /** otreg_prior_get_dimension() */
    std::size_t dimension() const
    {
        return static_cast<std::size_t>(detail::read(otreg_prior_get_dimension, get()));
    }

    /** The C handle, which stays this object's. */
    otreg_prior *get() const noexcept { return handle_.get(); }

private:
    template <class Create, class... Arguments>
    static Prior create(Create creator, Arguments... arguments)
    {
        otreg_prior *handle = nullptr;
        check(creator(arguments..., &handle));
        return Prior(handle);
    }

    std::unique_ptr<otreg_prior, detail::Deleter<otreg_prior_destroy>> handle_;
};

} // namespace otreg

#endif
