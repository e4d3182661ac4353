#include "scene/load/openexr.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfRgbaFile.h>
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

    bool read(char *into, int count) override
    {
        if (count < 0 || at > file.size || static_cast<uint64_t>(count) > file.size - at)
            throw std::runtime_error("the file is cut short");
        std::memcpy(into, file.bytes + at, static_cast<size_t>(count));
        at += static_cast<uint64_t>(count);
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

/* As floats, since a sky's sun does not fit in a half. */
void read_channels(Imf::InputFile &input, const char *const (&names)[4], float *pixels)
{
    Imf::FrameBuffer frame;
    for (int i = 0; i < 4; i++)
        frame.insert(names[i], Imf::Slice::Make(Imf::FLOAT, pixels + i, input.header().dataWindow(),
                                                4 * sizeof(float), 0, 1, 1, i == 3 ? 1 : 0));
    input.setFrameBuffer(frame);
    input.readPixels(input.header().dataWindow().min.y, input.header().dataWindow().max.y);
}

/* Luminance, perhaps with subsampled chroma, which only this interface turns into RGB. */
void read_luminance(const ExrFile &file, float *pixels)
{
    MemoryStream stream(file);
    Imf::RgbaInputFile input(stream, NO_THREADS);
    std::vector<Imf::Rgba> halves(static_cast<size_t>(file.data.width * file.data.height));
    const size_t width = static_cast<size_t>(file.data.width);
    char *corner =
        Imf::Slice::Make(Imf::HALF, halves.data(), input.dataWindow(), sizeof(Imf::Rgba)).base;
    input.setFrameBuffer(reinterpret_cast<Imf::Rgba *>(corner), 1, width);
    input.readPixels(input.dataWindow().min.y, input.dataWindow().max.y);
    for (const Imf::Rgba &pixel : halves)
        for (float value : {pixel.r, pixel.g, pixel.b, pixel.a})
            *pixels++ = value;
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
        int version = start[4] | start[5] << 8;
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
        if (channels.findChannel("R") || channels.findChannel("G") || channels.findChannel("B"))
            read_channels(input, {"R", "G", "B", "A"}, pixels);
        else if (channels.findChannel("Y"))
            read_luminance(*file, pixels);
        else
            throw std::runtime_error(
                "it has no channel R, G, B or Y; save one layer of it as plain RGB");
    });
}
