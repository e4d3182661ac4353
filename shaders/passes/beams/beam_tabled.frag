// Single scattering from a spot, read from its table: see fan.glsl.
#include "light/falloff.glsl"
#include "light/gate.glsl"
#include "passes/beams/beam_ray.glsl"
#include "passes/beams/beam_table.glsl"
#include "passes/beams/widening.glsl"

layout(location = 0) out vec4 o_beams;

// How a view ray passes the lamp.
struct Passage {
    vec2 turn;      // the cosine and the sine of its plane's tilt
    float miss;     // metres from the lamp, where the ray is nearest
    float nearest;  // metres along the ray to that point
    float bearing;  // of that point
    vec2 way;       // the bearing's cosine and sine
    vec2 axial;     // metres along the lamp's axis: to that point, and gained in each metre
    float blur;     // radians of tilt that a pixel spans
    float thinning; // what is left of the light once the beam is widened
};

// Where the fan is thinner than a pixel, rays from beside it are drawn in to share its light.
Passage pass_lamp(Beam beam, Light light, BeamRay ray)
{
    vec3 start = ray.line.origin - light.position;
    float away = c_eye.w > 0.0 ? length(start) : 0.0;
    vec3 aside = c_eye.w > 0.0 ? ray.line.direction * away : start;
    vec2 place = vec2(dot(aside, beam.outward), dot(aside, fan_across(beam)));
    float blur = max(dot(widening_pixel(), vec2(1.0, away / ray.slant)), 1e-6);
    float tip = 1.0, squeeze = 1.0;
    if (beam.fan_angle < 0.5 * PI) {
        float sine = beam.cone_sine / dot(beam.outward, light.forward); // of the fan's angle
        float tip_length = blur * (1.0 + sine); // a wide fan's tip is blunter
        tip = smoothstep(-tip_length, tip_length, place.x);
        place.x = max(place.x, tip_length);
        float width = place.x * sine * inversesqrt(1.0 - sine * sine);
        squeeze = width * inversesqrt(width * width + blur * blur);
        place.y *= squeeze;
    }
    float apart = length(place), miss = max(apart, blur), nearest = -dot(start, ray.line.direction);
    vec2 turn = apart > 0.0 ? place / apart : vec2(1.0, 0.0);
    vec2 way = c_eye.w > 0.0 ? normalize(vec2(miss, nearest)) : vec2(0.0, 1.0);
    vec2 axis = axis_in_plane(beam, light, turn);
    return Passage(turn, miss, nearest, atan(way.y / max(way.x, 1e-12)), way,
                   vec2(miss * dot(axis, way), axis.y * way.x - axis.x * way.y),
                   blur * squeeze / miss, tip * squeeze);
}

// The part of the ray that is within the lamp's range, and past its lens.
vec2 span_in_reach(Light light, Passage passage)
{
    float half_chord = sqrt(max(1.0 / light.inverse_range_squared - square(passage.miss), 0.0));
    vec2 span = vec2(-half_chord, half_chord);
#ifdef SPOT_OPTICS
    span = overlap(span, span_above(passage.axial.x - lens_setback(light), passage.axial.y));
#endif
    return span + passage.nearest;
}

// A table has the gate in focus. Out of focus, a level stands in for the rest of the blur: this
// gives as many radians of tilt as would blur it alike, at a point of the ray.
float defocus_tilt(Light light, Passage passage, float slope)
{
#if WITH_TRAIT(TRAIT_BLUR)
    Wheels wheels = wheels_of(light);
    float axial = passage.miss * slope * passage.axial.y + passage.axial.x;
    float whole = blur_radius(wheels, axial - wheels.setback);
    float metres = sqrt(max(square(whole) - square(wheels.blur), 0.0)) * axial * half_size(light).y;
    float from_line = passage.miss * (passage.way.y + slope * passage.way.x);
    return metres / max(from_line, 1e-9);
#else
    return 0.0;
#endif
}

// The tangent of the angle from where the ray is nearest to the lamp. It only places samples of the
// air, so a rational function will do: this one has the right poles, and errs by 0.3% at most.
float slope_at(Passage passage, float bearing)
{
    float angle = clamp(bearing - passage.bearing, -1.5707, 1.5707), squared = angle * angle;
    return angle * (0.25 * PI * PI - (1.0 - 8.0 / (PI * PI)) * squared) / (0.25 * PI * PI - squared);
}

// How many stretches a ray is cut into where no shadow crosses it. All but the gate is taken at the
// middle of each. A part of one counts, so that the picture has no seams.
float stretch_count(Light light, Panes panes, float angle, vec2 span)
{
    const float MOST = 16.0;
    const float IN_RANGE = 4.0; // stretches in the lamp's range, for the window of its falloff
    const float WIDEST = 0.5;   // radians; and no wider than the phase function's peak
    const float NARROW = 0.35;  // radians of uneven air for which the quality's steps are enough
    float count = max(angle / min(WIDEST, 1.0 - abs(c_haze.y)),
                      (span.y - span.x) * (IN_RANGE * sqrt(light.inverse_range_squared) + c_fog.w));
#if defined(UNEVEN_HAZE) || defined(CLOUDS) || defined(ABSORBS)
    bool uneven = true;
#else
    bool uneven = panes_cut(panes, span);
#endif
    return clamp(uneven ? max(count, c_settings.y * max(angle / NARROW, 1.0)) : count, 1.0, MOST);
}

// Phase x the falloff's window x what fog keeps, at a point of the ray.
float smooth_terms(Light light, BeamRay ray, Passage passage, float slope)
{
    float secant_squared = 1.0 + slope * slope;
    return haze_phase(-slope * inversesqrt(secant_squared)) *
           range_window(square(passage.miss) * secant_squared * light.inverse_range_squared) *
           fog_keeps_from(ray.line, passage.nearest + passage.miss * slope);
}

void main()
{
    load_constants();
    Light light = receive_light();
    Beam beam = receive_beam();
    BeamRay ray = beam_ray();
    Panes panes = find_panes(ray.slant);
    Passage passage = pass_lamp(beam, light, ray);
    vec2 chord = cone_chord(beam, light, passage.turn, passage.blur);
    float cell_angle = max(chord.y - chord.x, 1e-12) / beam.cells;

    vec2 span = overlap(ray.line.span, span_in_reach(light, passage));
    vec2 bearings = passage.bearing + atan((span - passage.nearest) / passage.miss);
    // From here on, `lit` and `cells` count cells along the chord.
    vec2 lit = clamp((bearings - chord.x) / cell_angle, 0.0, beam.cells);
    if (span.x >= span.y || lit.x >= lit.y || chord.x >= chord.y) {
        o_beams = vec4(0.0);
        return;
    }
    vec2 slopes = vec2(slope_at(passage, chord.x + lit.x * cell_angle),
                       slope_at(passage, chord.x + lit.y * cell_angle));
    span = clamp(passage.nearest + passage.miss * slopes, span.x, span.y);
    float stride = (lit.y - lit.x) / stretch_count(light, panes, (lit.y - lit.x) * cell_angle, span);

    float defocus = defocus_tilt(light, passage, 0.5 * (slopes.x + slopes.y));
    Columns columns = find_columns(beam, passage.turn, passage.blur, defocus);
    float key = ray_key(light, passage.nearest, passage.miss);

    // From the far end, so that marching stops as soon as no caster is left. A stretch has the sums
    // at its far end less those at its near end, which the next turn reads. At cell 0 there are
    // none.
    vec3 sum = vec3(0.0), weight = vec3(0.0);
    vec2 cells = lit.yy, stretch = span.yy;
    bool more;
    do {
        vec4 sums = read_sums(columns, cells.y);
        sum -= sums.rgb * weight;
        bool clear = !has(light.traits, ANY_SHADOW) || key < sums.a;
        float cell = ceil(cells.y) - 1.0;
        cells.x = clear ? cells.y - stride : cell;
        cells.x = cells.x < lit.x + 1e-3 ? lit.x : cells.x;

        float slope = slope_at(passage, chord.x + cells.x * cell_angle);
        stretch.x = clamp(passage.nearest + passage.miss * slope, span.x, span.y);
        Scattering air = scattering_over(beam, ray.line, stretch);
        slope = slope_at(passage, chord.x + 0.5 * (cells.x + cells.y) * cell_angle);
        weight = panes_keep(panes, stretch) * (air.density * smooth_terms(light, ray, passage, slope));
#if WITH_TRAIT(ANY_SHADOW)
        weight *= clear ? 1.0 : mix(1.0, lit_share(columns, key, cell, cells), light.shadow_block.w);
#endif
        more = cells.y > lit.x;
        sum = more ? sum * air.kept + sums.rgb * weight : sum;
        cells.y = cells.x, stretch.y = stretch.x;
    } while (more && cells.y > 0.0);
    float spread = (chord.y - chord.x) * passage.thinning / passage.miss;
    o_beams = store_beam(beam, ray.line, span.x, light.color * max(sum, 0.0) * spread);
}
