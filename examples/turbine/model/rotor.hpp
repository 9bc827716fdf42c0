#pragma once
#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "hub.hpp"
#include "mode.hpp"
#include "wind.hpp"

namespace sparcap::example {

/// Three blades, each with three aerodynamic elements, a flap mode and an edge mode.
class Rotor {
public:
    struct Blade {
        // Both modes have the shape (r / R)^2, so their positions are tip deflections.
        Mode flap{modal_mass, 0.72, 0.02}, edge{modal_mass, 1.09, 0.04};
        double in_plane_moment = 0, out_of_plane_moment = 0;  // At the root.
    };
    struct Operation {
        double azimuth, speed, pitch, air_density;
    };

    Rotor() {
        for (std::size_t e = 0; e < elements.size(); ++e) {
            annuli_[e] = {std::cos(elements[e].twist), std::sin(elements[e].twist)};
        }
    }

    HubLoads advance(const Wind& wind, const HubMotion& hub, const Operation& now, double dt) {
        const double cos_pitch = std::cos(now.pitch), sin_pitch = std::sin(now.pitch);
        for (Annulus& a : annuli_) {
            a.cos_setting = a.cos_twist * cos_pitch - a.sin_twist * sin_pitch;
            a.sin_setting = a.sin_twist * cos_pitch + a.cos_twist * sin_pitch;
            a.thrust = 0;
        }
        HubLoads loads;
        double c = std::cos(now.azimuth), s = std::sin(now.azimuth);
        for (Blade& blade : blades_) {
            advance_blade(blade, c, s, wind, hub, now, dt, loads);
            const double next_c = -0.5 * c - sin_120 * s;
            s = -0.5 * s + sin_120 * c;
            c = next_c;
        }
        advance_wake(wind.over_disc() - hub.velocity_x, now.air_density, dt);
        return loads;
    }

    const std::array<Blade, 3>& blades() const { return blades_; }

private:
    struct Element {
        double radius, span, chord;
        double twist;       // Of the zero-lift line.
        double gust_share;  // Harmonics in azimuth fade towards the hub.
    };
    struct Annulus {
        double cos_twist, sin_twist;
        double cos_setting = 1, sin_setting = 0, thrust = 0, induced = 0;
    };
    struct Force {
        double axial, driving;
    };

    /// Lift is linear in the sine of the angle of attack up to stall, and level beyond it.
    static Force force_on(const Annulus& annulus, double axial, double tangential, double scale) {
        const double speed = std::sqrt(axial * axial + tangential * tangential);
        const double normal = axial * annulus.cos_setting - tangential * annulus.sin_setting;
        const double lift = std::clamp(6.6 * normal, -0.9 * speed, 1.45 * speed);
        const double drag = 0.009 * speed + 0.12 * std::abs(6.6 * normal - lift);
        return {scale * (lift * tangential + drag * axial),
                scale * (lift * axial - drag * tangential)};
    }

    /// `c` and `s` are the cosine and sine of this blade's azimuth.
    void advance_blade(Blade& blade, double c, double s, const Wind& wind, const HubMotion& hub,
                       const Operation& now, double dt, HubLoads& loads) {
        blade.flap.predict(dt);
        blade.edge.predict(dt);
        const double tilt = shaft_tilt + hub.tilt;
        const double free_stream = wind.over_disc() * (1 - tower_deficit(c)) - hub.velocity_x;
        const double gust = wind.gust(c, s);
        const double crossflow = (wind.sideways() - hub.velocity_y) * c + free_stream * tilt * s;

        double thrust = 0, driving = 0, bending = 0, torque = 0, on_flap = 0, on_edge = 0;
        for (std::size_t e = 0; e < elements.size(); ++e) {
            const Element& element = elements[e];
            const double r = element.radius, shape = r * r * (1 / (rotor_radius * rotor_radius));
            const double axial = free_stream + wind.shear(r * c) + element.gust_share * gust -
                                 annuli_[e].induced - shape * blade.flap.velocity() -
                                 r * c * hub.tilt_rate;
            const double tangential = now.speed * r + crossflow + shape * blade.edge.velocity();
            const Force force = force_on(annuli_[e], axial, tangential,
                                         0.5 * element.span * element.chord * now.air_density);
            annuli_[e].thrust += force.axial;
            thrust += force.axial;
            driving += force.driving;
            bending += force.axial * r;
            torque += force.driving * r;
            on_flap += force.axial * shape;
            on_edge += force.driving * shape;
        }

        // Body forces per unit mass, and the centrifugal pull on a blade that is coned upwind.
        const double downwind = gravity * (tilt - cone * c) - hub.acceleration_x;
        const double forward = gravity * s + hub.acceleration_y * c;
        const double spin = now.speed * now.speed;
        blade.flap.correct(on_flap + shape_mass * downwind + shape_moment * spin * cone, dt);
        blade.edge.correct(on_edge + shape_mass * forward, dt);
        const double flap = blade.flap.acceleration(), edge = blade.edge.acceleration();

        bending += inertia * spin * cone - shape_moment * (flap + spin * blade.flap.position());
        blade.out_of_plane_moment = root_share * bending + mass_moment * downwind;
        blade.in_plane_moment = root_share * (torque - shape_moment * edge) + mass_moment * forward;
        loads.thrust += thrust - shape_mass * flap;
        loads.side_force -= (driving - shape_mass * edge) * c;
        loads.torque += torque;
        loads.tilt_moment += bending * c;
        loads.yaw_moment += bending * s;
    }

    /// The wind slows in front of the tower, within some 15 degrees of straight down.
    static double tower_deficit(double cos_azimuth) {
        const double nearness = std::max(0.0, 1 - 20 * (1 + cos_azimuth));
        return 0.05 * nearness * nearness;
    }

    /// Momentum theory with a lag. The floor on the flow stands in for the turbulent wake state.
    void advance_wake(double wind, double air_density, double dt) {
        for (std::size_t e = 0; e < elements.size(); ++e) {
            Annulus& a = annuli_[e];
            const double area = 2 * pi * elements[e].radius * elements[e].span;
            const double flow = std::max({wind - a.induced, 0.7 * wind, 2.0});
            a.induced +=
                dt * (1 / wake_lag) * (a.thrust / (2 * air_density * area * flow) - a.induced);
        }
    }

    static constexpr std::array<Element, 3> elements{{{20, 18, 4.45, 7.3 * degree, 0.6},
                                                      {38, 18, 3.4, 1.0 * degree, 1.0},
                                                      {54, 14.5, 2.3, -2.6 * degree, 1.15}}};
    static constexpr double sin_120 = 0.8660254037844386;
    static constexpr double shaft_tilt = 5 * degree, cone = 2.5 * degree;
    static constexpr double wake_lag = 2;
    static constexpr double root_share = 0.965;  // The root lies 1.5 m out from the axis.
    // Integrals over a blade's mass of r, r^2, the mode shape, its square, and the shape times r.
    static constexpr double mass_moment = 363e3, inertia = 12.9e6;
    static constexpr double shape_mass = 3200, modal_mass = 1400, shape_moment = 130e3;

    std::array<Blade, 3> blades_;
    std::array<Annulus, elements.size()> annuli_{};
};

}  // namespace sparcap::example
