/* The geometry of the reference. */
#include "reference.h"

typedef struct Row {
    Vec normal;
    double offset;
} Row;

static Row view_row(const gobo_frame *frame, int row)
{
    const float *view = frame->view + row;
    Vec normal = vec(view[0], view[4], view[8]);
    return (Row){normal, view[12] - dot(normal, load(frame->view_origin))};
}

static Row add_row(Row a, Row b, double factor)
{
    return (Row){along(a.normal, b.normal, factor), a.offset + b.offset * factor};
}

static Row clip_row(const gobo_frame *frame, int row)
{
    Row sum = {0};
    for (int k = 0; k < 4; k++)
        sum = add_row(sum, view_row(frame, k), frame->projection[4 * k + row]);
    return sum;
}

static double apply(Row row, Vec position)
{
    return dot(row.normal, position) + row.offset;
}

/* A ray is where the planes of its pixel's column and row meet. */
Ray pixel_ray(const gobo_frame *frame, double x, double y)
{
    Row w = clip_row(frame, 3);
    Row a = add_row(clip_row(frame, 0), w, 1 - 2 * x / frame->target.width);
    Row b = add_row(clip_row(frame, 1), w, 1 - 2 * y / frame->target.height);
    Row start = norm(w.normal) > 0 ? w : add_row((Row){0}, view_row(frame, 2), -1);
    Vec direction = cross(a.normal, b.normal);
    Vec origin = along(scale(direction, start.offset), cross(b.normal, start.normal), a.offset);
    origin = along(origin, cross(start.normal, a.normal), b.offset);
    double volume = dot(direction, start.normal);
    return (Ray){scale(origin, -1 / volume), unit(scale(direction, volume))};
}

double window_depth(const gobo_frame *frame, Vec position)
{
    double depth = apply(clip_row(frame, 2), position) / apply(clip_row(frame, 3), position);
    return frame->depth_zero_to_one ? depth : 0.5 * depth + 0.5;
}

double view_depth(const gobo_frame *frame, Vec position)
{
    return -apply(view_row(frame, 2), position);
}

typedef struct Search {
    const gobo_frame *frame; /* NULL for a shadow ray, which sees both sides and is not clipped */
    Ray ray;
    double beyond;
    Hit best;
} Search;

static void consider(Search *search, const Solid *solid, double distance, Surface surface)
{
    const gobo_material_desc *material = &solid->material;
    bool back = dot(surface.normal, search->ray.direction) > 0;
    if (!(distance > search->beyond && distance < search->best.distance))
        return;
    surface.position = along(search->ray.origin, search->ray.direction, distance);
    if (search->frame) {
        double depth = window_depth(search->frame, surface.position);
        if (depth < 0 || depth > 1 || (back && !material->double_sided))
            return;
    }
    surface.albedo = times(load(material->color), load(solid->draw->tint));
    surface.occlusion = 1;
    surface.transmission = material->transmission;
    surface.emissive = load(material->emissive);
    surface.gloss = material->gloss;
    surface.metallic = material->metallic;
    surface.alpha = material->opacity * solid->draw->tint[3];
    if (solid->paint)
        solid->paint(&surface);
    if (material->alpha_mode == GOBO_ALPHA_MASK && surface.alpha < material->alpha_cutoff)
        return;
    surface.normal = scale(surface.normal, back ? -1 : 1);
    search->best = (Hit){solid, distance, surface};
}

/* The parallelogram around `centre`, with sides `right` and `down`. */
static void meet_face(Search *search, const Solid *solid, Vec centre, Vec right, Vec down,
                      double side)
{
    Vec area = cross(down, right);
    Ray ray = search->ray;
    double distance = dot(sub(centre, ray.origin), area) / dot(ray.direction, area);
    Vec offset = sub(along(ray.origin, ray.direction, distance), centre);
    double u = dot(cross(down, offset), area) / dot(area, area) + 0.5;
    double v = dot(cross(offset, right), area) / dot(area, area) + 0.5;
    if (u >= 0 && u <= 1 && v >= 0 && v <= 1)
        consider(search, solid, distance,
                 (Surface){.normal = unit(scale(area, side)),
                           .right = unit(right),
                           .up = unit(scale(down, -1)),
                           .u = u,
                           .v = v});
}

static void meet_ellipsoid(Search *search, const Solid *solid, Vec centre, const Vec axes[3])
{
    Vec rows[3]; /* of the inverse transform */
    for (int k = 0; k < 3; k++) {
        Vec area = cross(axes[(k + 1) % 3], axes[(k + 2) % 3]);
        rows[k] = scale(area, 1 / dot(area, axes[k]));
    }
    Vec offset = sub(search->ray.origin, centre), direction = search->ray.direction;
    Vec from = vec(dot(rows[0], offset), dot(rows[1], offset), dot(rows[2], offset));
    Vec step = vec(dot(rows[0], direction), dot(rows[1], direction), dot(rows[2], direction));
    double a = dot(step, step), b = dot(from, step);
    double discriminant = b * b - a * (dot(from, from) - 0.25);
    for (int root = -1; discriminant > 0 && root <= 1; root += 2) {
        double distance = (root * sqrt(discriminant) - b) / a;
        Vec local = along(from, step, distance);
        Vec normal = along(along(scale(rows[0], local.x), rows[1], local.y), rows[2], local.z);
        consider(search, solid, distance, (Surface){.normal = unit(normal)});
    }
}

static void meet(Search *search, const Solid *solid)
{
    const float *transform = solid->draw->transform;
    const Vec axes[3] = {load(transform), load(transform + 4), load(transform + 8)};
    Vec centre = load(transform + 12);
    double outside = dot(cross(axes[0], axes[1]), axes[2]) < 0 ? -1 : 1;
    if (solid->shape == GOBO_SHAPE_SPHERE)
        meet_ellipsoid(search, solid, centre, axes);
    if (solid->shape == GOBO_SHAPE_PLANE)
        meet_face(search, solid, centre, axes[0], axes[2], outside);
    for (int face = 0; solid->shape == GOBO_SHAPE_BOX && face < 6; face++) {
        int k = face / 2;
        double side = face % 2 ? -1 : 1;
        meet_face(search, solid, along(centre, axes[k], side / 2), axes[(k + 2) % 3],
                  axes[(k + 1) % 3], side * outside);
    }
}

static bool is_taken(uint8_t mask, const Solid *solid)
{
    return mask == 255 || mask & solid->draw->layers;
}

Hit first_visible(const Scene *world, Ray ray, double beyond)
{
    Search search = {&world->frame, ray, beyond, {.distance = INFINITY}};
    for (size_t i = 0; i < world->solid_count; i++)
        if (is_taken(world->frame.layers, &world->solids[i]))
            meet(&search, &world->solids[i]);
    return search.best;
}

bool is_blocked(const Scene *world, Ray ray, double length, uint8_t layers)
{
    Search search = {NULL, ray, 1e-6, {.distance = length}};
    for (size_t i = 0; i < world->solid_count && !search.best.solid; i++) {
        const Solid *solid = &world->solids[i];
        if (solid->draw->cast_shadow && solid->material.alpha_mode < GOBO_ALPHA_BLEND &&
            solid->material.transmission == 0 && is_taken(layers, solid))
            meet(&search, solid);
    }
    return search.best.solid;
}

Vec unabsorbed(const Solid *solid)
{
    Vec depth = scale(load(solid->material.absorption), solid->material.thickness);
    return vec(exp(-depth.x), exp(-depth.y), exp(-depth.z));
}

Vec tint_along(const Scene *world, Ray ray, double length, uint8_t layers)
{
    Vec passed = grey(1);
    for (const Solid *solid = world->solids; solid < world->solids + world->solid_count; solid++) {
        gobo_alpha_mode mode = solid->material.alpha_mode;
        if (!solid->draw->cast_shadow || mode == GOBO_ALPHA_ADD || !is_taken(layers, solid))
            continue;
        for (double beyond = 1e-6;;) {
            Search search = {NULL, ray, beyond, {.distance = length}};
            meet(&search, solid);
            const Surface *face = &search.best.surface;
            if (!search.best.solid)
                break;
            double metal = world->frame.shading == GOBO_SHADING_PBR ? face->metallic : 0;
            Vec clear =
                times(scale(face->albedo, face->transmission * (1 - metal)), unabsorbed(solid));
            passed = times(passed, mix(grey(1), clear, mode == GOBO_ALPHA_BLEND ? face->alpha : 1));
            beyond = search.best.distance;
        }
    }
    return passed;
}
