"""The peak gain of a resonant filter over all frequencies, and the damping that keeps it least."""

import sympy

import exactspp as spp

w, z = sympy.symbols("w z", real=True)


def gain(damping):
    """|G(iw)| for G(s) = (s + 2)/((s² + 2·damping·s + 1)(s + 1))."""
    resonance = (1 - w**2) ** 2 + (2 * damping * w) ** 2
    return sympy.sqrt((w**2 + 4) / (resonance * (w**2 + 1)))


# The H∞ norm for one damping. No grid of frequencies is needed, and no bound on them.
peak = spp.solve(spp.Problem(gain(sympy.Rational(1, 10)), maximize=spp.orthant(w)), digits=30)
print(peak)

# Damping has a price here. The design is the one whose worst frequency costs least.
tuning = spp.Problem(gain(z) + 5 * z, minimize=spp.box(z, 0.1, 1), maximize=spp.box(w, 0, 3))
design = spp.bounds(tuning, only="minmax", tolerance="1e-12")
print(f"\n{design}")
