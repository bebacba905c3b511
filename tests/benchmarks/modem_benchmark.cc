// Each figure is seconds of signal for one second of processor time.

#include <dsc/modem/channel_selector.h>
#include <dsc/modem/modulator.h>
#include <dsc/modem/noise.h>
#include <dsc/modem/receiver.h>

#include <benchmark/benchmark.h>

namespace dsc {
namespace {

constexpr std::size_t buffer_samples = 16384;

std::vector<Iq> noise()
{
    std::vector<Iq> samples(buffer_samples);
    Noise(1).add(samples, 1);
    return samples;
}

void report(benchmark::State& state, double rate_hz)
{
    state.counters["times_real_time"] = {buffer_samples / rate_hz,
                                         benchmark::Counter::kIsIterationInvariantRate};
}

void select_channel(benchmark::State& state)
{
    const auto rate_hz = static_cast<double>(state.range());
    auto selector = ChannelSelector::for_radio(rate_hz, -100e3);
    const std::vector<Iq> input = noise();
    for (std::vector<Iq> channel; state.KeepRunning(); channel.clear())
        selector.process(input, channel);
    report(state, rate_hz);
}
BENCHMARK(select_channel)->Arg(250'000)->Arg(2'400'000)->Arg(8'000'000);

void receive(benchmark::State& state, Band band)
{
    const auto receiver = make_iq_receiver(channel_rate_hz, {band});
    const std::vector<Iq> input = noise();
    while (state.KeepRunning())
        benchmark::DoNotOptimize(receiver->receive(input));
    report(state, channel_rate_hz);
}
BENCHMARK_CAPTURE(receive, vhf, Band::vhf);
BENCHMARK_CAPTURE(receive, mf_hf, Band::mf_hf);

void modulate(benchmark::State& state)
{
    const auto rate_hz = static_cast<double>(state.range());
    const Burst burst(Bits(540, 1), Band::vhf, rate_hz);
    for (std::vector<Iq> output(buffer_samples); state.KeepRunning();)
        burst.render(burst.size() / 4, output);
    report(state, rate_hz);
}
BENCHMARK(modulate)->Arg(8'000'000);

} // namespace
} // namespace dsc
