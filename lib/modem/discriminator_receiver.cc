#include "discriminator_receiver.h"

#include <algorithm>
#include <cmath>

namespace dsc {
namespace {

constexpr double min_audio_rate_hz = 6000;

// Longer than any call takes from its start to its report.
constexpr auto readings_kept = static_cast<std::ptrdiff_t>(3 * FmDemodulator::readings_per_s);

double checked_audio_rate(double rate_hz)
{
    check_sample_rate(rate_hz, min_audio_rate_hz, "audio");
    return rate_hz;
}

std::vector<HeardCall> heard_by(std::string_view receiver, std::vector<HeardCall> calls)
{
    for (HeardCall& call : calls)
        call.signal.receiver = receiver;
    return calls;
}

} // namespace

ToneReceiver::ToneReceiver(double rate_hz)
    : m_detector(keying(Band::vhf), checked_audio_rate(rate_hz), audio_centre_hz),
      m_deframer(Band::vhf)
{
}

std::vector<HeardCall> ToneReceiver::receive(std::span<const float> audio)
{
    m_audio.resize(audio.size());
    std::ranges::transform(audio, m_audio.begin(), [](float sample) { return or_silence(sample); });
    m_soft_bits.clear();
    m_detector.process(m_audio, m_soft_bits);
    std::vector<HeardCall> calls;
    m_deframer.process(m_soft_bits, calls);
    return heard_by("audio", calls);
}

std::vector<HeardCall> ToneReceiver::finish()
{
    m_soft_bits.clear();
    m_detector.finish(m_soft_bits);
    std::vector<HeardCall> calls;
    m_deframer.process(m_soft_bits, calls);
    m_deframer.finish(calls);
    return heard_by("audio", calls);
}

DiscriminatorReceiver::DiscriminatorReceiver(double rate_hz)
    : m_demodulator(rate_hz), m_tones(FmDemodulator::audio_rate_hz)
{
}

std::vector<HeardCall> DiscriminatorReceiver::receive(std::span<const Iq> samples)
{
    m_demodulator.process(samples, m_demodulated);
    std::vector<HeardCall> calls = hear_audio();

    auto& readings = m_demodulated.carrier;
    if (const auto stale = std::ssize(readings) - readings_kept; stale > readings_kept) {
        readings.erase(readings.begin(), readings.begin() + stale);
        m_forgotten_readings += static_cast<std::size_t>(stale);
    }
    return calls;
}

std::vector<HeardCall> DiscriminatorReceiver::finish()
{
    m_demodulator.finish(m_demodulated);
    std::vector<HeardCall> calls = hear_audio();
    for (HeardCall& call : m_tones.finish()) {
        measure(call);
        calls.push_back(call);
    }
    return calls;
}

std::vector<HeardCall> DiscriminatorReceiver::hear_audio()
{
    std::vector<HeardCall> calls = m_tones.receive(m_demodulated.audio);
    m_demodulated.audio.clear();
    for (HeardCall& call : calls)
        measure(call);
    return calls;
}

void DiscriminatorReceiver::measure(HeardCall& call) const
{
    const auto& readings = m_demodulated.carrier;
    const auto index_at = [&](double time_s) {
        const double index =
            time_s * FmDemodulator::readings_per_s - static_cast<double>(m_forgotten_readings);
        return static_cast<std::size_t>(
            std::clamp(index, 0.0, static_cast<double>(readings.size())));
    };
    const std::size_t first = index_at(call.offset_s);
    const std::size_t count = index_at(call.offset_s + call.duration_s) - first;

    double energy = 0;
    double weighted_hz = 0;
    for (const CarrierReading& reading : std::span(readings).subspan(first, count)) {
        energy += reading.power;
        weighted_hz += reading.power * reading.offset_hz;
    }
    call.signal.receiver = "discriminator";
    if (energy > 0) {
        call.signal.level_dbfs = 10 * std::log10(energy / static_cast<double>(count));
        call.signal.offset_hz = weighted_hz / energy;
    }
}

} // namespace dsc
