#include "scene/load/openexr.h"
#include "base/endian.h"

#include <ImfChannelList.h>
#include <ImfChromaticities.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfRgbaFile.h>
#include <ImfStandardAttributes.h>
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <stdexcept>
#include <vector>

namespace
{

class MemoryStream : public Imf::IStream
{
  public:
    explicit MemoryStream(const ExrFile &file) : Imf::IStream("EXR"), file(file)
    {
    }

    /* As a file does, it delivers what is left before it throws: OpenEXR 3.3 reads headers in
     * blocks that may pass the end, catches this, and asks tellg() how much arrived. */
    bool read(char *into, int count) override
    {
        const uint64_t wanted = static_cast<uint64_t>(std::max(count, 0));
        const uint64_t given = at < file.size ? std::min<uint64_t>(wanted, file.size - at) : 0;
        if (given > 0)
            std::memcpy(into, file.bytes + at, static_cast<size_t>(given));
        at += given;
        if (count < 0 || given < wanted)
            throw std::runtime_error("the file is cut short");
        return at < file.size;
    }

    uint64_t tellg() override
    {
        return at;
    }
    void seekg(uint64_t place) override
    {
        at = place;
    }

  private:
    const ExrFile &file;
    uint64_t at = 0;
};

const int NO_THREADS = 0;

ExrWindow window_of(const Imath::Box2i &box)
{
    return {box.min.x, box.min.y, int64_t{box.max.x} - box.min.x + 1,
            int64_t{box.max.y} - box.min.y + 1};
}

size_t pixel_count(const ExrFile &file)
{
    return static_cast<size_t>(file.data.width * file.data.height);
}

/* As floats, since a sky's sun does not fit in a half. A null name leaves that channel unwritten.
 */
void read_channels(Imf::InputFile &input, const char *const (&names)[4], float *pixels)
{
    Imf::FrameBuffer frame;
    for (int i = 0; i < 4; i++)
        if (names[i])
            frame.insert(names[i],
                         Imf::Slice::Make(Imf::FLOAT, pixels + i, input.header().dataWindow(),
                                          4 * sizeof(float), 0, 1, 1, i == 3 ? 1 : 0));
    input.setFrameBuffer(frame);
    input.readPixels(input.header().dataWindow().min.y, input.header().dataWindow().max.y);
}

void read_grey(const ExrFile &file, Imf::InputFile &input, float *pixels)
{
    read_channels(input, {"Y", nullptr, nullptr, "A"}, pixels);
    for (float *pixel = pixels; pixel < pixels + 4 * pixel_count(file); pixel += 4)
        pixel[1] = pixel[2] = pixel[0];
}

/* Only this interface turns subsampled chroma into RGB. It works in halves, as such files are. */
void read_luminance_and_chroma(const ExrFile &file, float *pixels)
{
    MemoryStream stream(file);
    Imf::RgbaInputFile input(stream, NO_THREADS);
    std::vector<Imf::Rgba> halves(pixel_count(file));
    const size_t width = static_cast<size_t>(file.data.width);
    char *corner =
        Imf::Slice::Make(Imf::HALF, halves.data(), input.dataWindow(), sizeof(Imf::Rgba)).base;
    input.setFrameBuffer(reinterpret_cast<Imf::Rgba *>(corner), 1, width);
    input.readPixels(input.dataWindow().min.y, input.dataWindow().max.y);
    for (const Imf::Rgba &pixel : halves)
        for (float value : {pixel.r, pixel.g, pixel.b, pixel.a})
            *pixels++ = value;
}

Imath::V3f xyz_of(const Imath::V2f &white)
{
    return {white.x / white.y, 1, (1 - white.x - white.y) / white.y};
}

/* Bradford's chromatic adaptation, in XYZ. Imath's matrices act on row vectors. */
Imath::M44f adaptation(const Imath::V2f &from, const Imath::V2f &to)
{
    const Imath::M44f to_cones(Imath::M33f(0.8951f, -0.7502f, 0.0389f, 0.2664f, 1.7135f, -0.0685f,
                                           -0.1614f, 0.0367f, 1.0296f),
                               Imath::V3f(0));
    Imath::M44f gains;
    gains.setScale((xyz_of(to) * to_cones) / (xyz_of(from) * to_cones));
    return to_cones * gains * to_cones.inverse();
}

/* The file's neutral becomes sRGB's white. Throws if the chromaticities span no colour space. */
Imath::M44f matrix_to_srgb(const Imf::Header &header)
{
    const Imf::Chromaticities srgb, &own = Imf::chromaticities(header);
    /* These primaries mean CIE XYZ, whose white point is only a scale, and no illuminant. */
    const bool is_xyz = own.red == Imath::V2f(1, 0) && own.green == Imath::V2f(0, 1) &&
                        own.blue == Imath::V2f(0, 0);
    const Imath::V2f neutral = Imf::hasAdoptedNeutral(header) ? Imf::adoptedNeutral(header)
                               : is_xyz                       ? srgb.white
                                                              : own.white;
    const Imath::M44f matrix =
        Imf::RGBtoXYZ(own, 1) * adaptation(neutral, srgb.white) * Imf::XYZtoRGB(srgb, 1);
    if (!std::isnormal(matrix.determinant()))
        throw std::invalid_argument("no colour space");
    return matrix;
}

void convert_primaries(ExrFile &file, const Imf::Header &header, float *pixels)
{
    if (!Imf::hasChromaticities(header))
        return;
    Imath::M44f matrix;
    try {
        matrix = matrix_to_srgb(header);
    } catch (const std::invalid_argument &) {
        file.has_impossible_primaries = true;
    }
    if (matrix.equalWithAbsError(Imath::M44f(), 1e-3f))
        return;
    for (float *pixel = pixels; pixel < pixels + 4 * pixel_count(file); pixel += 4) {
        /* An infinity is a sun that overflowed its half, and would spread NaN to every channel. */
        Imath::V3f color;
        for (int i = 0; i < 3; i++)
            color[i] = std::isfinite(pixel[i]) ? pixel[i]
                       : pixel[i] > 0          ? static_cast<float>(HALF_MAX)
                                               : 0;
        matrix.multDirMatrix(Imath::V3f(color), color);
        std::copy_n(color.getValue(), 3, pixel);
    }
}

template <typename Work> bool catching(ExrFile *file, Work work)
{
    try {
        work();
        return true;
    } catch (const std::bad_alloc &) {
        file->out_of_memory = true;
    } catch (const std::exception &error) {
        std::snprintf(file->fault, sizeof file->fault, "%s", error.what());
    } catch (...) {
        std::snprintf(file->fault, sizeof file->fault, "it is damaged");
    }
    return false;
}

} // namespace

bool gobo__read_exr_windows(ExrFile *file)
{
    return catching(file, [file] {
        MemoryStream stream(*file);
        unsigned char start[8]; /* the magic number, and the version with its flags */
        stream.read(reinterpret_cast<char *>(start), sizeof start);
        int version = static_cast<int>(little_endian(start + 4, 2));
        Imf::Header header;
        header.readFrom(stream, version);
        file->display = window_of(header.displayWindow());
        file->data = window_of(header.dataWindow());
    });
}

bool gobo__read_exr_pixels(ExrFile *file, float *pixels)
{
    return catching(file, [file, pixels] {
        MemoryStream stream(*file);
        Imf::InputFile input(stream, NO_THREADS);
        const Imf::ChannelList &channels = input.header().channels();
        const ExrWindow data = window_of(input.header().dataWindow());
        if (data.width != file->data.width || data.height != file->data.height)
            throw std::runtime_error("its header is damaged");
        const auto has = [&channels](const char *name) {
            return channels.findChannel(name) != nullptr;
        };
        file->has_alpha = has("A");
        if (has("R") || has("G") || has("B")) {
            read_channels(input, {"R", "G", "B", "A"}, pixels);
        } else if (has("Y") && (has("RY") || has("BY"))) {
            read_luminance_and_chroma(*file, pixels);
        } else if (has("Y")) {
            read_grey(*file, input, pixels);
            return; /* Grey has no primaries. */
        } else {
            throw std::runtime_error(
                "it has no channel R, G, B or Y; save one layer of it as plain RGB");
        }
        convert_primaries(*file, input.header(), pixels);
    });
}
