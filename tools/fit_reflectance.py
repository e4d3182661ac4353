"""Print shaders/light/reflectance.glsl: polynomials for what the PBR model reflects of even light."""

import math

STEPS = 16  # of the view's cosine, and of roughness
SAMPLES = 2048
GOLDEN = (math.sqrt(5) - 1) / 2


def specular(cosine: float, roughness: float) -> tuple[float, float]:
    """The integral of D Vis N.L, and of that times Schlick's (1 - V.H)^5. Samples follow the visible normals."""
    alpha, sine = max(roughness**2, 0.002), math.sqrt(1 - cosine**2)
    length = math.hypot(alpha * sine, cosine)
    view_x, view_z = alpha * sine / length, cosine / length
    total = grazing = 0.0
    for i in range(SAMPLES):
        height, turn = 1 - (i + 0.5) / SAMPLES * (1 + view_z), 2 * math.pi * GOLDEN * i
        radius = math.sqrt(1 - height**2)
        x, y, z = alpha * (radius * math.cos(turn) + view_x), alpha * radius * math.sin(turn), height + view_z
        size = math.hypot(x, y, z)
        facing = (x * sine + z * cosine) / size
        lit = 2 * facing * z / size - cosine
        if lit > 0:
            of_view, of_light = (math.sqrt(c * c * (1 - alpha**2) + alpha**2) for c in (cosine, lit))
            weight = lit * (cosine + of_view) / (lit * of_view + cosine * of_light)
            total += weight
            grazing += weight * (1 - facing) ** 5
    return total / SAMPLES, grazing / SAMPLES


def diffuse(cosine: float) -> float:
    """The cosine-weighted mean of 1 - (1 - V.H)^5."""
    total = 0.0
    for i in range(SAMPLES):
        part = (i + 0.5) / SAMPLES
        along = math.sqrt(part * (1 - cosine**2)) * math.cos(2 * math.pi * GOLDEN * i) + math.sqrt(1 - part) * cosine
        total += 1 - (1 - math.sqrt((1 + along) / 2)) ** 5
    return total / SAMPLES


def sheen(cosine: float, alpha: float) -> float:
    """The integral of the sheen's lobe times N.L."""
    total = 0.0
    for i in range(SAMPLES):
        part = (i + 0.5) / SAMPLES
        lit = math.sqrt(1 - part)
        along = math.sqrt(part * (1 - cosine**2)) * math.cos(2 * math.pi * GOLDEN * i) + lit * cosine
        sine2 = max(1 - (lit + cosine) ** 2 / (2 + 2 * along), 0)
        total += (2 + 1 / alpha) * sine2 ** (0.5 / alpha) / (8 * (lit + cosine - lit * cosine))
    return total / SAMPLES


def least_squares(rows: list[list[float]], values: list[float]) -> tuple[list[float], float]:
    """The factors, and the largest error."""
    size = len(rows[0])
    full = [row + [value] for row, value in zip(rows, values)]
    normal = [[sum(row[i] * row[k] for row in full) for k in range(size + 1)] for i in range(size)]
    for i in range(size):
        normal[i] = [entry / normal[i][i] for entry in normal[i]]
        for k in range(size):
            if k != i:
                normal[k] = [entry - normal[k][i] * pivot for entry, pivot in zip(normal[k], normal[i])]
    factors = [row[size] for row in normal]
    return factors, max(abs(sum(a * b for a, b in zip(row, factors)) - value) for row, value in zip(rows, values))


def by_view(cosine: float) -> list[float]:
    return [(1 - cosine) ** power for power in (0, 1, 2, 5)]


def listed(factors: list[float]) -> str:
    lines = (", ".join(f"{factor:.4f}" for factor in factors[i:i + 4]) for i in range(0, len(factors), 4))
    return "(\n    " + ",\n    ".join(lines) + ");"


def fit_sheen() -> tuple[list[float], float]:
    """In powers of the cosine's root, and of a sharpness that is 1 at the least alpha.

    It fits the cube root. A glossy sheen reflects next to nothing head on, where a plain fit's ripple shows as a spot.
    """
    cosines = [((i + 2) / (STEPS + 1)) ** 2 for i in range(STEPS)]
    places = [(cosine, 0.02 * 50 ** (i / (STEPS - 1))) for cosine in cosines for i in range(STEPS)]
    rows = [[c ** (i / 2) * (0.02 / alpha) ** (k / 2) for i in range(4) for k in range(4)] for c, alpha in places]
    return least_squares(rows, [sheen(*place) ** (1 / 3) for place in places])


def main() -> None:
    cosines = [(i + 1) / STEPS for i in range(STEPS)]
    places = [(cosine, i / (STEPS - 1)) for cosine in cosines for i in range(STEPS)]
    rows = [[term * roughness**power for term in by_view(cosine) for power in range(4)] for cosine, roughness in places]
    totals, grazings = zip(*(specular(*place) for place in places))
    by_roughness = [[term * roughness for term in row] for row, (_, roughness) in zip(rows, places)]
    fits = {
        "mat4 WHITE_MIRROR": least_squares(rows, list(totals)),
        "mat4 BLACK_MIRROR": least_squares(rows, list(grazings)),
        "vec4 MATTE_SHARE": least_squares([by_view(c) for c in cosines], [diffuse(c) for c in cosines]),
        "mat4 SCATTERED_AGAIN": least_squares(by_roughness, [1 / total - 1 for total in totals]),
        "mat4 SHEEN_CUBE_ROOT": fit_sheen(),
    }
    print("// Printed by tools/fit_reflectance.py.")
    for name, (factors, error) in fits.items():
        print(f"const {name} = {name.split()[0]}{listed(factors)} // within {error:.3f}")
    print("""
vec4 powers_of(float value)
{
    return vec4(1.0, value, vec2(1.0, value) * (value * value));
}

vec4 view_terms(float cosine)
{
    float away = 1.0 - cosine, away2 = away * away;
    return vec4(1.0, away, away2, away2 * away2 * away);
}

// Of even light: the specular reflectance where head-on Fresnel is 1, and where it is 0; and what
// grazing Fresnel leaves to the diffuse part.
vec3 even_reflectance(float cosine, float roughness)
{
    vec4 by_view = view_terms(cosine), by_roughness = powers_of(roughness);
    return clamp(vec3(dot(WHITE_MIRROR * by_view, by_roughness),
                      dot(BLACK_MIRROR * by_view, by_roughness), dot(MATTE_SHARE, by_view)),
                 0.0, 1.0);
}

// 1 / R - 1, where R is the first of those: what further bounces between facets add to the first.
float scattered_again(float cosine, float roughness)
{
    return max(dot(SCATTERED_AGAIN * view_terms(cosine), powers_of(roughness)) * roughness, 0.0);
}

// The share of even light that a white sheen reflects. A glossy one's passes 1 at the very rim.
float sheen_reflectance(float cosine, float alpha)
{
    float root = max(dot(SHEEN_CUBE_ROOT * powers_of(sqrt(cosine)), powers_of(sqrt(0.02 / alpha))), 0.0);
    return root * root * root;
}""")


if __name__ == "__main__":
    main()
