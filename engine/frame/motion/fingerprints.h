/* Hashes that stay the same for as long as what they are of puts the same light in a picture. The
 * host's structs have padding, so they are hashed field by field: a test tries every field. */
#ifndef GOBO_FRAME_MOTION_FINGERPRINTS_H
#define GOBO_FRAME_MOTION_FINGERPRINTS_H

#include "frame/lights/lights.h"
#include "frame/world/object.h"

uint64_t gobo__camera_fingerprint(const View *view);
uint64_t gobo__light_fingerprint(const Setup *setup, const gobo_light *light);
/* Of the size and strength of a visible light's shadow, and not of its casters. */
uint64_t gobo__shadow_fingerprint(const Lights *lights, size_t record);
/* Of all that decides how an object looks, and what it does to others. */
uint64_t gobo__object_fingerprint(const Setup *setup, const Object *object);
/* Of the frame, less its camera, lights and draws, and its exposure and tone map. */
uint64_t gobo__settings_fingerprint(const Setup *setup);

#endif
