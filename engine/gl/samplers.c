#include "gl/samplers.h"

#include "base/invariant.h"
#include "gl/host_state.h"

#include <stdio.h>
#include <string.h>

#define SAMPLER_UNIFORM(name, uniform) "u_" #uniform,
static const char *const SAMPLER_UNIFORMS[] = {SAMPLER_NAMES(SAMPLER_UNIFORM)};
#undef SAMPLER_UNIFORM

/* The units of a host's includes; those below are the host's own. Decals are not lit, so their
 * include shares two units with the lighting one. */
static const uint8_t HOST_UNITS[SAMPLER_COUNT] = {
    [SAMPLER_LIGHT_TABLE] = GOBO_FIRST_TEXTURE_UNIT,
    [SAMPLER_DETAIL_TABLE] = GOBO_FIRST_TEXTURE_UNIT + 1,
    [SAMPLER_SHADOW_ATLAS] = GOBO_FIRST_TEXTURE_UNIT + 2,
    [SAMPLER_GRID] = GOBO_FIRST_TEXTURE_UNIT + 3,
    [SAMPLER_COOKIE_ATLAS] = GOBO_FIRST_TEXTURE_UNIT + 4,
    [SAMPLER_SCENE_DEPTH] = GOBO_FIRST_TEXTURE_UNIT + 5,
    [SAMPLER_SHADOW_DEPTHS] = GOBO_FIRST_TEXTURE_UNIT + 6,
    [SAMPLER_REFLECTED] = GOBO_FIRST_TEXTURE_UNIT + 7,
    [SAMPLER_SCENE_ALBEDO] = GOBO_FIRST_TEXTURE_UNIT + 6,
    [SAMPLER_SCENE_NORMALS] = GOBO_FIRST_TEXTURE_UNIT + 7,
    [SAMPLER_SHADOW_TINTS] = GOBO_FIRST_TEXTURE_UNIT + 8,
    [SAMPLER_BOUNCE] = GOBO_FIRST_TEXTURE_UNIT + 9,
    [SAMPLER_PROBES] = GOBO_FIRST_TEXTURE_UNIT + 10,
};

SamplerUnits gobo__assign_units(const Gl *gl, GLuint program)
{
    SamplerUnits units = {0};
    for (Sampler sampler = 0; sampler < SAMPLER_COUNT && units.count < TEXTURE_UNITS; sampler++) {
        GLint location = gl->GetUniformLocation(program, SAMPLER_UNIFORMS[sampler]);
        if (location < 0)
            continue;
        gl->Uniform1i(location, units.count);
        units.samplers[units.count++] = (uint8_t)sampler;
    }
    return units;
}

SamplerSet gobo__assign_host_units(const Gl *gl, GLuint program, const char *prefix)
{
    SamplerSet read = 0;
    for (Sampler sampler = 0; sampler < SAMPLER_COUNT; sampler++) {
        char name[64];
        snprintf(name, sizeof name, "%s%s", prefix, SAMPLER_UNIFORMS[sampler]);
        GLint location = HOST_UNITS[sampler] ? gl->GetUniformLocation(program, name) : -1;
        if (location < 0)
            continue;
        gl->Uniform1i(location, HOST_UNITS[sampler]);
        read |= (SamplerSet)1 << sampler;
    }
    return read;
}

void gobo__set_texture(Device *device, Sampler sampler, TextureBinding texture)
{
    device->sampled[sampler] = texture;
}

void gobo__bind_samplers(Device *device, const SamplerUnits *units)
{
    for (int unit = 0; unit < units->count; unit++) {
        TextureBinding wanted = device->sampled[units->samplers[unit]];
        /* Some drivers list a sampler that only dead code reads. What its unit held may be a
         * target. */
        wanted.target = wanted.target ? wanted.target : GL_TEXTURE_2D;
        if (memcmp(&wanted, &device->bound[unit], sizeof wanted) != 0)
            gobo__bind_texture(device, unit, wanted.target, wanted.name, wanted.sampler);
    }
}

void gobo__bind_for_host(Device *device, Sampler sampler, TextureBinding texture)
{
    INVARIANT(HOST_UNITS[sampler] && texture.target);
    gobo__bind_texture(device, HOST_UNITS[sampler], texture.target, texture.name, texture.sampler);
}

void gobo__forget_bindings(Device *device)
{
    memset(device->bound, 0, sizeof device->bound);
}
