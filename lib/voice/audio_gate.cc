#include "audio_gate.h"

#include <algorithm>
#include <numeric>

namespace dsc {
namespace {

constexpr Passband audio_passband{3000, 3900};
constexpr std::size_t piece_samples = 160;

// -50 dBFS: above the hiss of a sound card, and below any speech at a usable level.
constexpr float least_power = 1e-5F;

// A tenth of a second, so that the soft end of a word is kept.
constexpr int hold_pieces = 5;

/// About the mean, since a sound card has an offset.
float variance_of(std::span<const float> piece)
{
    const auto count = static_cast<float>(piece.size());
    const float mean = std::reduce(piece.begin(), piece.end()) / count;
    return std::inner_product(piece.begin(), piece.end(), piece.begin(), 0.0F) / count -
           mean * mean;
}

} // namespace

AudioGate::AudioGate(double rate_hz)
    : m_to_audio(rate_hz, StretchCollector::audio_rate_hz, audio_passband)
{
}

std::vector<AudioGate::Stretch> AudioGate::receive(std::span<const Iq> samples)
{
    m_to_audio.process(samples, m_audio);
    m_latest.clear();
    std::vector<Stretch> stretches;
    std::span<const Iq> rest = m_audio;
    while (rest.size() >= piece_samples) {
        std::array<float, piece_samples> piece{};
        std::ranges::transform(rest.first(piece_samples), piece.begin(), [](Iq sample) {
            return std::clamp(or_silence(sample.real()), -1.0F, 1.0F);
        });
        rest = rest.subspan(piece_samples);
        m_open_for = variance_of(piece) > least_power ? hold_pieces : std::max(m_open_for - 1, 0);
        if (m_open_for > 0) {
            m_stretches.add_speech(piece);
            m_latest.insert(m_latest.end(), piece.begin(), piece.end());
        } else {
            m_stretches.add_silence(piece_samples);
        }
        if (!m_stretches.is_complete())
            continue;
        for (Stretch& stretch : finish()) {
            stretch.age_s += static_cast<double>(rest.size()) / StretchCollector::audio_rate_hz;
            stretches.push_back(std::move(stretch));
        }
    }
    m_audio.erase(m_audio.begin(), m_audio.end() - std::ssize(rest));
    return stretches;
}

} // namespace dsc
