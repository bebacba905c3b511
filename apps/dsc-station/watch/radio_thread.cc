#include "radio_thread.h"

#include <dsc/modem/modulator.h>
#include <dsc/radio/signal_check.h>

#include <condition_variable>
#include <thread>
#include <utility>

namespace dsc {
namespace {

using namespace std::chrono_literals;
using Seconds = std::chrono::duration<double>;

// An unplugged radio reports no error: its reads just time out. The alarm comes first, so that even
// a radio which returns at once leaves a record.
constexpr auto silent_after = 2s;
constexpr auto reopen_after = 2500ms;
constexpr auto retry_after = 1s;

// A slow driver takes this long to open.
constexpr auto opening_allowed = 2s;

constexpr auto overflow_memory = 10s;

// Opening a radio afresh can cure clipping or overflows, but it is deaf meanwhile. So each time
// that it does not help, the next waits twice as long.
constexpr Clock::duration first_remedy_after = 15s;
constexpr Clock::duration longest_remedy_after = 16min;

// An order that the thread has not taken up by then would be a surprise on the air.
constexpr auto order_life = 1s;

// For the last write to time out, and the transmitter to be shut.
constexpr auto closing_allowed = 3s;

} // namespace

class RadioThread::Worker {
public:
    struct Order {
        Bits bits;
        std::function<void(const Result&)> on_result;
        Instant given;
        Instant overdue;
    };

    /// What both threads see.
    struct Shared {
        bool tried = false;
        bool started = false;
        bool stopping = false;
        bool stopped = false;
        std::optional<std::string> bad_settings;
        std::optional<Order> order;
        Instant alive_until = Clock::now() + opening_allowed + silent_after;
        bool has_received = false;
        std::optional<Instant> last_overflow;
        Status status;

        bool is_overflowing() const
        {
            return last_overflow && Clock::now() < *last_overflow + overflow_memory;
        }
    };

    Worker(RadioConfig config, ChannelWatch::Outputs outputs)
        : m_config(std::move(config)), m_outputs(std::move(outputs))
    {
    }

    auto look(auto use)
    {
        const std::lock_guard lock(m_mutex);
        return use(m_shared);
    }

    void change(auto use)
    {
        look(use);
        m_changed.notify_all();
    }

    bool wait_until(Instant limit, auto is_ready)
    {
        std::unique_lock lock(m_mutex);
        return m_changed.wait_until(lock, limit, [&] { return is_ready(m_shared); });
    }

    void run()
    {
        do {
            while (keep_watch() == Ending::remedy) {
            }
            if (const auto order = take_order())
                order->on_result({"the radio is not working", {}});
        } while (!wait_until(Clock::now() + retry_after,
                             [](Shared& shared) { return shared.stopping; }));
        change([](Shared& shared) { shared.stopped = true; });
    }

private:
    enum class Ending { failure_or_stop, remedy };

    /// From opening the radio until it is closed.
    Ending keep_watch()
    try {
        Radio radio(m_config.settings);
        ChannelWatch watch(m_config, radio, m_outputs);
        change([](Shared& shared) {
            shared.tried = true;
            ++shared.status.openings;
        });
        while (!wait_until(Clock::now() + 1s,
                           [](Shared& shared) { return shared.started || shared.stopping; })) {
        }
        // After a remedy, clipping is over only once it has been seen to be.
        if (!m_troubled_since)
            m_check = SignalCheck(radio.rate_hz());
        m_last_samples = Clock::now();
        m_overflows = 0;
        while (!has_failed() && !look([](Shared& shared) { return shared.stopping; })) {
            take_in(radio.read(), radio, watch);
            if (const auto order = take_order(); order && !transmit(*order, radio, watch))
                break;
            if (is_remedy_due(watch)) {
                watch.finish();
                m_troubled_since = Clock::now();
                m_remedy_after = std::min(2 * m_remedy_after, longest_remedy_after);
                look([](Shared& shared) { shared.alive_until += opening_allowed; });
                return Ending::remedy;
            }
        }
        watch.finish();
        look([](Shared& shared) { shared.has_received = false; });
        return Ending::failure_or_stop;
    } catch (const std::exception& error) {
        change([&](Shared& shared) {
            if (!std::exchange(shared.tried, true) && dynamic_cast<const BadRadioSettings*>(&error))
                shared.bad_settings = error.what();
            shared.has_received = false;
            shared.status.faults[Condition::absent] = error.what();
        });
        return Ending::failure_or_stop;
    }

    bool is_remedy_due(const ChannelWatch& watch)
    {
        // The simulator would play its recording again.
        if (is_simulated(m_config.settings) || (!m_check.is_clipping() && !look([](Shared& shared) {
                return shared.is_overflowing();
            }))) {
            m_troubled_since.reset();
            m_remedy_after = first_remedy_after;
            return false;
        }
        if (!m_troubled_since)
            m_troubled_since = Clock::now();
        // A call may be on the air, but an overloaded radio can find the channel busy for ever.
        return Clock::now() >
               *m_troubled_since + (watch.sense().is_busy() ? 2 : 1) * m_remedy_after;
    }

    /// Time alone would also blame the radio for a computer that has stalled.
    bool has_failed() const
    {
        constexpr std::int64_t enough_reads = 5;
        return m_dead_reads >= enough_reads && Clock::now() > m_last_samples + reopen_after;
    }

    void take_in(std::span<const Iq> samples, const Radio& radio, ChannelWatch& watch)
    {
        const bool is_live = m_check.add(samples);
        if (is_live)
            m_last_samples = Clock::now();
        m_dead_reads = is_live ? 0 : m_dead_reads + 1;
        watch.process(samples);
        const std::uint64_t overflows =
            radio.overflows() - std::exchange(m_overflows, radio.overflows());
        look([&](Shared& shared) {
            Status& status = shared.status;
            status.overflows += overflows;
            if (overflows != 0)
                shared.last_overflow = Clock::now();
            if (!is_live)
                return;
            shared.has_received = true;
            shared.alive_until = Clock::now() + silent_after;
            status.channel_busy = watch.sense().is_busy();
            status.channel_power = watch.sense().power();
            status.noise_power = watch.sense().noise_power();
            status.spectrum = watch.sense().spectrum();
            status.hears_channel_16 = watch.hears_channel_16();
            status.faults.clear();
            if (m_check.is_clipping())
                status.faults[Condition::clipping] = "its converter is overloaded: lower gain_db";
        });
    }

    std::optional<Order> take_order()
    {
        return look([](Shared& shared) { return std::exchange(shared.order, std::nullopt); });
    }

    /// \returns false if the radio failed. Only opening it afresh is then sure to reset it.
    bool transmit(const Order& order, Radio& radio, ChannelWatch& watch)
    {
        const Instant start = Clock::now();
        if (start > order.given + order_life) {
            order.on_result({"the radio was too slow to take it", {}});
            return true;
        }
        look([&](Shared& shared) { shared.alive_until = order.overdue; });
        Result result;
        try {
            const Burst burst(order.bits, band_at(m_config.settings.frequency_hz), radio.rate_hz());
            radio.transmit(
                burst.size(),
                [&](std::size_t first, std::span<Iq> part) { burst.render(first, part); },
                [&](std::span<const Iq> samples) { take_in(samples, radio, watch); });
        } catch (const std::exception& error) {
            result.error = error.what();
        }
        if (radio.is_half_duplex() && m_config.receive)
            result.deaf_s = Seconds(Clock::now() - start).count();
        look([&](Shared& shared) { shared.alive_until = m_last_samples + silent_after; });
        order.on_result(result);
        return !result.error || Clock::now() < m_last_samples + 100ms;
    }

    const RadioConfig m_config;
    const ChannelWatch::Outputs m_outputs;
    SignalCheck m_check{1};
    Instant m_last_samples;
    std::int64_t m_dead_reads = 0;
    std::uint64_t m_overflows = 0;
    std::optional<Instant> m_troubled_since; // or since the last remedy
    Clock::duration m_remedy_after = first_remedy_after;

    std::mutex m_mutex;
    std::condition_variable m_changed;
    Shared m_shared;
};

RadioThread::RadioThread(std::string name, RadioConfig config, ChannelWatch::Outputs outputs)
    : m_name(std::move(name)),
      m_config(std::move(config)),
      m_worker(std::make_shared<Worker>(m_config, std::move(outputs)))
{
    std::thread([worker = m_worker] { worker->run(); }).detach();
}

RadioThread::~RadioThread()
{
    stop();
    m_worker->wait_until(Clock::now() + 500ms,
                         [](Worker::Shared& shared) { return shared.stopped; });
}

void RadioThread::check_settings(Instant limit) const
{
    m_worker->wait_until(limit, [](Worker::Shared& shared) { return shared.tried; });
    if (const auto fault =
            m_worker->look([](Worker::Shared& shared) { return shared.bad_settings; }))
        throw BadRadioSettings(*fault);
}

void RadioThread::start()
{
    m_worker->change([](Worker::Shared& shared) { shared.started = true; });
}

void RadioThread::stop()
{
    m_worker->change([](Worker::Shared& shared) { shared.stopping = true; });
}

bool RadioThread::has_stopped() const
{
    return m_worker->look([](Worker::Shared& shared) { return shared.stopped; });
}

Instant RadioThread::transmit(const CallSymbols& call, std::function<void(const Result&)> on_result)
{
    Bits bits = call_bits(call, band_at(frequency_hz()));
    const Instant overdue = Clock::now() + longest_time_for(call) + closing_allowed;
    m_worker->look([&](Worker::Shared& shared) {
        shared.order = {std::move(bits), std::move(on_result), Clock::now(), overdue};
    });
    return overdue;
}

Clock::duration RadioThread::longest_time_for(const CallSymbols& call) const
{
    const Band band = band_at(frequency_hz());
    const Seconds length(static_cast<double>(call_bits(call, band).size()) / keying(band).baud);
    return order_life + std::chrono::ceil<Clock::duration>(length) + Radio::overrun_allowed;
}

RadioReport RadioThread::report() const
{
    const Status state = status();
    const auto decibels = [&](double power) {
        return state.receiving && power > 0
                   ? std::optional(std::round(100 * std::log10(power)) / 10)
                   : std::nullopt;
    };
    RadioReport report{.name = m_name,
                       .site = site(),
                       .frequency_hz = frequency_hz(),
                       .receive = receives(),
                       .working = state.receiving,
                       .channel_busy = state.channel_busy,
                       .level_dbfs = decibels(state.channel_power),
                       .noise_dbfs = decibels(state.noise_power),
                       .hears_channel_16 = state.hears_channel_16,
                       .position = m_config.position};
    // The middle half of the rate is the channel.
    for (std::size_t bin = state.spectrum.size() / 4;
         state.receiving && bin < 3 * state.spectrum.size() / 4; ++bin)
        report.spectrum_dbfs.push_back(
            static_cast<int>(decibels(state.spectrum[bin]).value_or(-200)));
    for (const auto& fault : state.faults)
        report.faults.emplace_back(key_of(fault.first));
    return report;
}

RadioThread::Status RadioThread::status() const
{
    return m_worker->look([](Worker::Shared& shared) {
        Status status = shared.status;
        const bool alive = Clock::now() < shared.alive_until;
        status.receiving = alive && shared.has_received;
        status.channel_busy &= status.receiving;
        if (!alive && !status.faults.contains(Condition::absent))
            status.faults[Condition::silent] = "it gives no signal";
        if (shared.is_overflowing())
            status.faults[Condition::overflowing] =
                "samples are being lost: the computer is too slow";
        return status;
    });
}

} // namespace dsc
