/* Every tolerance of bounce light, with its unit and what changing it does. A length in "cells" is
 * a share of the side of the cell that it is used in. */
#ifndef GOBO_BOUNCE_TUNING_H
#define GOBO_BOUNCE_TUNING_H

/* ---- What takes part */

/* Metres. A draw that reaches farther from the origin is left out, so that areas fit floats. */
#define FARTHEST_INSTANCE 1e9f
/* Frames for which a small draw must stand still before it joins the level. */
#define STILL_FRAMES 4
/* Metres. A draw that is narrower than this both ways, as a person is, takes no part while it moves
 * unless it glows. Lower, and crowds keep the cells busy; higher, and doors stop blocking light. */
#define NARROWEST_MOVER 0.6f
/* Metres. A glowing draw that is smaller, as a spark is, takes no part while it moves either. */
#define SMALLEST_LANTERN 0.15f
/* A moving draw is followed once it has strayed by so many metres, or by that share of its size. */
#define MOVER_SLACK 0.01f
#define MOVER_SLACK_SHARE 0.002f
/* The highest albedo. Any whiter, and a closed room would never settle. */
#define WHITEST_ALBEDO 0.97f

/* ---- Shares of gobo_renderer_desc.bounce_budget */

#define INSTANCES_SHARE 0.35f /* past it, the smallest draws are left out */
#define MESH_TREES_SHARE 0.2f /* past it, the trees' leaves grow and rays slow down */
#define TEXTURES_SHARE 0.1f   /* past it, the copies of textures shrink */
#define LAMPS_SHARE 0.12f /* past it, a lamp's light is worked out again whenever it is needed */
/* Kept free for bricks that are made while those that they replace are still shown. */
#define HEADROOM_SHARE 0.12f

/* ---- Cells */

/* Metres: the side of the finest cells, unless the frame says otherwise. */
#define USUAL_SPACING 1.0f
/* Cells are halved until a small level is at least so many across. */
#define FEWEST_CELLS_ACROSS 6.0f
/* Cells. The grid starts here on each axis. The fraction keeps walls on round numbers off its
 * faces, and 341 bricks (101010101 in binary) keep the origin off those of every coarser brick. */
#define GRID_SHIFT (-0.63 - 4 * 341)
/* Finest cells beyond the level's bounds: where the light starts to fade, and where it ends. */
#define FADE_START 0.25f
#define FADE_END 1.0f
/* Cells. Triangles that together are smaller than this are represented by one of them. */
#define SMALLEST_DETAIL 0.0625f
/* Cells, for those of a metre or less and for much larger ones: how far surfels lie off their
 * surface. Faces that are half as far from a plane count as lying in it. */
#define SURFEL_LIFT 0.006f
#define COARSE_SURFEL_LIFT 0.002f
/* Faces of a cell. In one with over CLUTTER_TRIANGLES, and after MIN_SPLITS planes, no more are
 * spent on a leaf with less surface than this in it. */
#define CLUTTER_TRIANGLES 128
#define SLIGHT_AREA 0.02f
#define MIN_SPLITS 16
/* Two parts of a cell that each have ROOMY_VOLUME (cells) stay apart unless the opening between
 * them has NARROW_OPENING (faces). So the crack under a door does not blend two rooms. */
#define ROOMY_VOLUME 0.02f
#define NARROW_OPENING 0.04f
/* Cells. Two sides of a surface that planes cannot follow are blended if there is so short a way
 * round. */
#define WAY_ROUND 2.5f
/* Units of work on one cell's regions, after which it seeks no more ways between them. A thicket
 * would take several frames. */
#define MOST_MENDING_WORK 1500
/* Metres. Air between the backs of two parallel faces this close is the inside of a wall. */
#define THICKEST_SLAB 0.55f
/* Metres. No viewer is where there is less room than this all round, as inside a hollow leg. */
#define ELBOW_ROOM 0.4f
/* Metres. A back face that is closer than this belongs to a thing sunk into the surface, and hides
 * nothing. */
#define SUNKEN_BACK 0.25f
/* Surfaces that face one way get two patches once they cover a cell's face so many times. */
#define LAYERED_COVER 1.25f
/* Faces. Such surfaces also get two patches where so much of them is in sight of their probe, and
 * so much is not. */
#define SCREENED_AREA 0.08f
/* Cells. A surfel with something this close before it counts for only HIDDEN_WEIGHT of its area. */
#define HIDING_DISTANCE 0.2f
#define HIDDEN_WEIGHT 0.1f
/* The weight of a whole cell's probe in a corner's light, where a whole face's patch has 1. */
#define PROBE_WEIGHT 0.01f
/* Noise is the share of the light around a patch that one ray brings. Under CRISP_NOISE, the patch
 * is sharpened to undo the blur of blending; past BLOTCHY_NOISE, it is blurred again to hide that
 * noise. */
#define CRISP_NOISE 0.1f
#define BLOTCHY_NOISE 0.3f
/* The most of a patch's light that sharpening adds or takes away. More gives edges halos. */
#define MOST_SHARPENING 0.5f

/* ---- Rays */

/* Rays for a patch that fills a cell's face, for the smallest patch, and for a probe. Fewer make
 * blotches where light comes from a small window; more cost time and memory in proportion. */
#define USUAL_PATCH_RAYS 192
#define FEWEST_PATCH_RAYS 32
#define PROBE_RAYS 64
/* Rays for a patch that fills a face, in a level that is over its memory budget. */
#define THRIFTY_PATCH_RAYS 128
/* Rays for such a patch, in a level whose bricks can each have ROOMY_BRICK_BYTES of the budget. At
 * most 255. */
#define MOST_PATCH_RAYS 240
#define ROOMY_BRICK_BYTES (800 << 10)
/* How many rays one ray may stand in for, while the others end where there is no brick yet. */
#define MOST_STANDING_IN 8
/* Metres around a lamp that cast no shadow. */
#define LAMP_FITTING 0.02f
/* Cells from a lamp, beyond which one sample stands for a flat patch. */
#define DISTANT_LAMP 6.0f
/* Radians that a sky's sun may turn before its shadows are found again. */
#define SLIGHT_SUN_TURN 0.02f

/* ---- Settling. Changes are relative, so that a cellar settles as finely as the yard above it. */

#define LEAST_CHANGE 5e-4f   /* a smaller change of radiance is left to add up */
#define DARKEST_LIGHT 1e-9f  /* radiance; changes are measured against at least this */
#define LEAST_UNSHOWN 0.002f /* half a step of 8 bits: a smaller change is not uploaded */
#define WARM_CHANGE 0.01f    /* new cells are shown once a sweep changes them by less */
#define MOST_WARMING_SWEEPS 16
/* While lights keep changing, a change that is smaller than PRESSING_CHANGE, weighed by how much of
 * it is in view, gets only TRICKLE_SHARE of a frame's work. Lower, and a torch costs more. */
#define PRESSING_CHANGE 0.012f
#define TRICKLE_SHARE 0.08
/* The weight of a change that is far out of view; one that fills the view has 1. */
#define UNSEEN_WEIGHT 0.025f

/* Once TRICKLE_SHARE is spent, a brick is not relit for this many steps divided by its weight, kept
 * within the two limits below. */
#define LAMP_REST 0.5f
#define FEWEST_RESTING_STEPS 2
#define MOST_RESTING_STEPS 6

#endif
