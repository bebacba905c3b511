// A sound card, by ALSA, that a scanner or an HF receiver feeds.

#include "sources.h"

#include <dsc/recording/sample_format.h>

#include <SoapySDR/Errors.hpp>

// ALSA 1.2.8 declares snd_lib_error_set_local() outside its own such block.
extern "C" {
#include <alsa/asoundlib.h>
}

namespace dsc {
namespace {

constexpr double block_s = 0.02;

// ALSA hands samples over in quarters of its buffer.
constexpr unsigned buffer_us = 200'000;

void check(int status)
{
    if (status < 0)
        throw std::runtime_error(snd_strerror(status));
}

/// ALSA would print each failure to open, once a second, and the alarm says the same.
void say_nothing(const char* /*file*/, int /*line*/, const char* /*function*/, int /*error*/,
                 const char* /*format*/, va_list /*arguments*/)
{
}

class SoundCard final : public Source {
public:
    explicit SoundCard(const std::string& name)
    {
        snd_lib_error_set_local(say_nothing);
        snd_pcm_t* opened = nullptr;
        check(snd_pcm_open(&opened, name.c_str(), SND_PCM_STREAM_CAPTURE, SND_PCM_NONBLOCK));
        m_pcm.reset(opened);
    }

    void setSampleRate(int direction, std::size_t channel, double rate_hz) override
    {
        Source::setSampleRate(direction, channel, rate_hz);
        const auto set_up = [&](unsigned channels) {
            m_format = SampleFormat::named(channels == 1 ? "ri16_le" : "ci16_le");
            return snd_pcm_set_params(m_pcm.get(), SND_PCM_FORMAT_S16_LE,
                                      SND_PCM_ACCESS_RW_INTERLEAVED, channels,
                                      static_cast<unsigned>(rate_hz), 1, buffer_us);
        };
        // Some cards record only in stereo.
        if (set_up(1) < 0 && set_up(2) < 0)
            throw std::runtime_error("it does not record 16 bits at that rate: name it with "
                                     "plughw, which converts");
    }

    std::size_t getStreamMTU(SoapySDR::Stream* /*stream*/) const override
    {
        return static_cast<std::size_t>(rate_hz() * block_s);
    }

private:
    int read(std::span<Iq> samples, std::chrono::microseconds timeout) override
    {
        m_bytes.resize(samples.size() * m_format.sample_bytes());
        const auto take = [&] {
            return snd_pcm_readi(m_pcm.get(), m_bytes.data(), samples.size());
        };
        if (snd_pcm_state(m_pcm.get()) == SND_PCM_STATE_PREPARED)
            snd_pcm_start(m_pcm.get());
        snd_pcm_sframes_t frames = take();
        if (frames == -EAGAIN) {
            snd_pcm_wait(m_pcm.get(), static_cast<int>(timeout.count() / 1000));
            frames = take();
        }
        if (frames == -EAGAIN)
            return SOAPY_SDR_TIMEOUT;
        if (frames < 0)
            return snd_pcm_recover(m_pcm.get(), static_cast<int>(frames), 1) == 0
                       ? SOAPY_SDR_OVERFLOW
                       : SOAPY_SDR_STREAM_ERROR;
        samples = samples.first(static_cast<std::size_t>(frames));
        m_format.decode(std::span(m_bytes).first(samples.size() * m_format.sample_bytes()),
                        samples);
        // The receiver may be wired to either side, or to both.
        if (m_format.complex)
            for (Iq& sample : samples)
                sample = (sample.real() + sample.imag()) / 2;
        keep_pace(samples.size());
        return static_cast<int>(frames);
    }

    std::unique_ptr<snd_pcm_t, int (*)(snd_pcm_t*)> m_pcm{nullptr, snd_pcm_close};
    SampleFormat m_format;
    std::vector<unsigned char> m_bytes;
};

} // namespace

std::unique_ptr<Source> open_sound_card(const std::string& name)
{
    return std::make_unique<SoundCard>(name);
}

} // namespace dsc
