#include "scene/gltf/draco.h"

#include <draco/compression/decode.h>
#include <draco/compression/point_cloud/point_cloud_decoder.h>
#include <draco/core/varint_decoding.h>
#include <draco/metadata/metadata_decoder.h>
#include <new>

struct DracoMesh {
    draco::Mesh mesh;
};

namespace
{

/* No exception may reach the caller, which is C. */
template <typename Step> gobo_result guarded(Step step)
{
    try {
        return step() ? GOBO_OK : GOBO_ERROR_FORMAT;
    } catch (const std::bad_alloc &) {
        return GOBO_ERROR_MEMORY;
    } catch (...) {
        return GOBO_ERROR_FORMAT;
    }
}

bool read_count(draco::DecoderBuffer &buffer, bool is_varint, uint64_t &count)
{
    uint32_t value = 0;
    bool read = is_varint ? draco::DecodeVarint(&value, &buffer) : buffer.Decode(&value);
    count = value;
    return read;
}

/* The counts follow the header and any metadata, in an order that the method and version decide. */
bool read_counts(draco::DecoderBuffer &buffer, DracoSize &claimed)
{
    draco::DracoHeader header{};
    draco::GeometryMetadata metadata;
    if (!draco::PointCloudDecoder::DecodeHeader(&buffer, &header).ok() ||
        header.encoder_type != draco::TRIANGULAR_MESH)
        return false;
    int version = 100 * header.version_major + header.version_minor;
    if (version >= 103 && (header.flags & METADATA_FLAG_MASK) &&
        !draco::MetadataDecoder().DecodeGeometryMetadata(&buffer, &metadata))
        return false;
    if (header.encoder_method == draco::MESH_SEQUENTIAL_ENCODING)
        return read_count(buffer, version >= 202, claimed.triangles) &&
               read_count(buffer, version >= 202, claimed.vertices);
    uint8_t traversal = 0;
    uint64_t added = 0;
    return buffer.Decode(&traversal) &&
           (version >= 202 || read_count(buffer, version >= 200, added)) &&
           read_count(buffer, version >= 200, claimed.vertices) &&
           read_count(buffer, version >= 200, claimed.triangles);
}

} // namespace

gobo_result gobo__measure_draco(const char *bytes, size_t size, DracoSize *claimed)
{
    draco::DecoderBuffer buffer;
    buffer.Init(bytes, size);
    return guarded([&] { return read_counts(buffer, *claimed); });
}

gobo_result gobo__decode_draco(const char *bytes, size_t size, DracoMesh **mesh, DracoSize *decoded)
{
    draco::DecoderBuffer buffer;
    buffer.Init(bytes, size);
    return guarded([&] {
        auto made = std::make_unique<DracoMesh>();
        if (!draco::Decoder().DecodeBufferToGeometry(&buffer, &made->mesh).ok())
            return false;
        *decoded = {made->mesh.num_points(), made->mesh.num_faces()};
        *mesh = made.release();
        return true;
    });
}

void gobo__free_draco(DracoMesh *mesh)
{
    delete mesh;
}

bool gobo__read_draco_indices(const DracoMesh *mesh, uint32_t *indices)
{
    for (draco::FaceIndex face(0); face < mesh->mesh.num_faces(); ++face)
        for (draco::PointIndex corner : mesh->mesh.face(face)) {
            if (corner >= mesh->mesh.num_points())
                return false;
            *indices++ = corner.value();
        }
    return true;
}

bool gobo__read_draco_floats(DracoMesh *mesh, uint32_t id, size_t components, bool normalized,
                             void *floats, size_t stride)
{
    int index = mesh->mesh.GetAttributeIdByUniqueId(id);
    draco::PointAttribute *attribute = index < 0 ? nullptr : mesh->mesh.attribute(index);
    uint32_t count = mesh->mesh.num_points();
    if (!attribute || (!attribute->is_mapping_identity() && attribute->indices_map_size() < count))
        return false;
    attribute->set_normalized(normalized || attribute->normalized());
    for (draco::PointIndex point(0); point < count; ++point) {
        draco::AttributeValueIndex value = attribute->mapped_index(point);
        void *place = static_cast<char *>(floats) + point.value() * stride;
        if (value.value() >= attribute->size() ||
            !attribute->ConvertValue(value, static_cast<int8_t>(components),
                                     static_cast<float *>(place)))
            return false;
    }
    return true;
}
