// Image-based lighting by the split sum: what a PBR surface reflects of its sky and ambient light.
#include "common/constants.glsl"
#include "light/bounce.glsl"
#include "light/layers.glsl"
#include "reflections/scene_light.glsl"

// A host's shader asks for it, and then follows the frame.
#if defined(GOBO_REFLECTIONS) && !defined(GOBO_VARIANT)
#define REFLECTIONS
#define SKY_MAP
#define REFLECTING gobo_frame.reflections
#else
#define REFLECTING true
#endif

#ifdef SKY_MAP
uniform samplerCube u_reflected;
#endif

struct Surroundings {
    vec3 ambient;         // irradiance / pi along the normal
    Reflection reflected; // its `diffuse` is the factor of albedo x that
};

// Where the lobe points. A rough one leans from the mirror's direction toward the normal.
vec3 lobe_direction(GoboSurface surface, vec3 to_eye)
{
    vec3 mirrored = reflect(-to_eye, surface.normal);
    return gobo_unit(mix(mirrored, surface.normal, square(1.0 - surface.gloss)));
}

// `own` is as bounce_at() takes it.
Bounced bounce_on(GoboSurface surface, vec3 position, vec3 lobe, float own)
{
#ifdef REFLECTIONS
    return bounce_at(position, surface.normal, surface.normal, REFLECTING ? lobe : vec3(0.0), own);
#else
    return bounce_at(position, surface.normal, surface.normal, vec3(0.0), own);
#endif
}

// `ambient` is that along the lobe, which is all there is to reflect with no sky. `sky` is its turn
// and intensity, and the even light beside it.
vec3 sky_radiance(vec3 lobe, float roughness, vec3 ambient, vec4 sky[2])
{
#ifdef SKY_MAP
    float sharpness = square(roughness) * exp2(float(ROUGHEST_LEVEL - 1));
    float level = sharpness < 1.0 ? sharpness : log2(sharpness) + 1.0;
    vec3 prefiltered = textureLod(u_reflected, into_sky(lobe, sky[0].xy), level).rgb;
    return sky[0].z > 0.0 ? prefiltered * sky[0].z + sky[1].rgb : ambient;
#else
    return ambient;
#endif
}

// What a lobe would take of the sky and ambient light, with nothing in its way.
struct OpenLobe {
    vec3 way, radiance;
    vec3 ambient; // irradiance / pi along `way`
};

OpenLobe open_lobe(GoboSurface surface, vec3 to_eye, vec4 sh[9], vec4 sky[2])
{
    vec3 way = lobe_direction(surface, to_eye), ambient = gobo_irradiance(sh, way);
    return OpenLobe(way, sky_radiance(way, 1.0 - surface.gloss, ambient, sky), ambient);
}

// Of the base alone, with no sheen or coat over it.
Reflection reflect_surroundings(GoboSurface surface, vec3 to_eye, OpenLobe lobe, Bounced bounced,
                                SceneLight scene)
{
#ifdef REFLECTIONS
    vec3 radiance = with_scene(scene, lobe.radiance,
                               reflect_bounce(bounced, surface.normal, lobe.way, lobe.radiance, lobe.ambient));
    vec3 shares = even_reflectance(saturate(dot(surface.normal, to_eye)), 1.0 - surface.gloss);
    Mirroring ends = mirroring_of(surface);
    vec3 matte = (1.0 - ends.withheld) * shares.z + (1.0 - ends.edge_on) * (1.0 - shares.z);
    if (REFLECTING)
        return Reflection(matte * (1.0 - surface.metallic),
                          radiance * (ends.head_on * (shares.x - shares.y) + ends.edge_on * shares.y));
#endif
    return Reflection(vec3(1.0), vec3(0.0));
}

#if defined(REFLECTIONS) && WITH_LAYER(HAS_SHEEN)
// A sheen gathers light from near the horizon. This weighs two rings of six blurred directions.
vec3 sheen_radiance(GoboSurface surface, vec3 to_eye, float n_v, vec4 sh[9], vec4 sky[2])
{
    const float BLUR = 0.5; // a roughness whose lobes fill the gaps between those
    vec3 side = gobo_unit(cross(surface.normal, to_eye + vec3(1e-4, 2e-4, 3e-4)));
    mat3 axes = mat3(cross(side, surface.normal), side, surface.normal);
    vec4 sum = vec4(0.0, 0.0, 0.0, 1e-20);
    int taps = surface.sheen == vec3(0.0) ? 0 : 12; // which also keeps the loop from being unrolled
    for (int i = 0; i < taps; i++) {
        float n_l = (i & 1) == 0 ? 0.21 : 0.79, turn = float(i) * (PI / 6.0);
        vec3 to_light = axes * vec3(vec2(cos(turn), sin(turn)) * sqrt(1.0 - n_l * n_l), n_l);
        sum += vec4(sky_radiance(to_light, BLUR, gobo_irradiance(sh, to_light), sky), 1.0) *
               (sheen_lobe(surface, to_light, to_eye, n_l, n_v) * n_l + 1e-9);
    }
    return sum.rgb / sum.a;
}
#endif

// All that a surface would take of the sky and ambient light, with nothing in its way. It is found
// before bounce light and probes are searched, or the rows of `sh` would spill across those loops.
struct OpenLight {
    vec3 front, behind; // irradiance / pi
    vec3 sheen;         // radiance
    OpenLobe base, coat;
};

OpenLight open_light(GoboSurface surface, vec3 to_eye, vec3 front, OpenLobe base, vec4 sh[9], vec4 sky[2])
{
    OpenLight open = OpenLight(front, vec3(0.0), vec3(0.0), base, base);
    if (is_translucent(surface))
        open.behind = gobo_irradiance(sh, -surface.normal);
#if defined(REFLECTIONS) && WITH_LAYER(HAS_SHEEN)
    open.sheen = sheen_radiance(surface, to_eye, saturate(dot(surface.normal, to_eye)), sh, sky);
#endif
    if (is_coated(surface))
        open.coat = open_lobe(coat_of(surface), to_eye, sh, sky);
    return open;
}

// Without reflections, ambient light is only matte, and translucency is the only layer that changes it.
// `own` is as bounce_at() takes it.
Surroundings surroundings_of(GoboSurface surface, vec3 position, vec3 to_eye, OpenLight open, float own)
{
    Bounced bounced = bounce_on(surface, position, open.base.way, own);
    Surroundings base = Surroundings(with_bounce(bounced, open.front),
                                     reflect_surroundings(surface, to_eye, open.base, bounced,
                                                          scene_light(surface, position, open.base.way, own)));
#if defined(LAYERED) && !WITH_LAYER(HAS_AFTER_LIGHTS) // which is given that light as it arrives
    Lobes lobes = base_lobe(Reflection(base.ambient * base.reflected.diffuse, base.reflected.specular));
    if (is_translucent(surface))
        lobes.behind = with_bounce(bounce_behind(position, surface.normal, own), open.behind);
    Reflection sum = through_surface(surface, lobes.base, lobes.behind);
#ifdef REFLECTIONS
    float n_v = saturate(dot(surface.normal, to_eye));
    lobes.behind *= 1.0 - surface.metallic;
#if WITH_LAYER(HAS_SHEEN)
    // Its lobe spreads all round the normal, so the sky is hidden from it as from matte light.
    Bounced all_round = Bounced(bounced.first, bounced.first, bounced.plain);
    lobes.sheen = reflect_bounce(all_round, surface.normal, surface.normal, open.sheen, open.front) *
                  sheen_reflectance(n_v, sheen_alpha(surface));
#endif
    if (is_coated(surface)) {
        GoboSurface coat = coat_of(surface);
        lobes.coat = reflect_surroundings(coat, to_eye, open.coat, bounce_on(coat, position, open.coat.way, own),
                                          scene_light(coat, position, open.coat.way, own)).specular;
    }
#ifdef SCENE_ALONE
    lobes.behind = lobes.sheen = vec3(0.0);
#endif
    // By the fit that the base has used, so that a white metal gives back all of an even light.
    float again = 1.0 / even_reflectance(n_v, 1.0 - surface.gloss).x - 1.0;
    if (REFLECTING)
        sum = stack_layers(surface, to_eye, lobes, again);
#endif
    return Surroundings(sum.diffuse, Reflection(vec3(1.0), sum.specular));
#else
    return base;
#endif
}

// What a surface makes of an even, white light.
Reflection under_white(GoboSurface surface, vec3 to_eye)
{
    const vec3 WHITE = vec3(1.0);
    OpenLobe lobe = OpenLobe(surface.normal, WHITE, WHITE);
    Surroundings lit =
        surroundings_of(surface, vec3(0.0), to_eye, OpenLight(WHITE, WHITE, WHITE, lobe, lobe), 1.0);
    return Reflection(lit.ambient * lit.reflected.diffuse, lit.reflected.specular);
}

// By the frame's block.
Surroundings frame_surroundings(GoboSurface surface, vec3 position, vec3 to_eye, bool bounces)
{
    OpenLight open = open_light(surface, to_eye, gobo_irradiance(FRAME_AMBIENT_ROWS, surface.normal),
                                open_lobe(surface, to_eye, FRAME_AMBIENT_ROWS, gobo_frame.sky),
                                FRAME_AMBIENT_ROWS, gobo_frame.sky);
    return surroundings_of(surface, position, to_eye, open, bounces ? FRAME_AMBIENT_ROWS[0].w : 1.0);
}
