#pragma once

#include "../orders.h"
#include "replicator.h"
#include "roster.h"
#include "turns.h"

namespace dsc {

/// A station's part in a network, on the station's thread. docs/network.md describes the whole.
class Network {
public:
    /// An order that has not gone on air by then never does.
    static constexpr std::chrono::seconds order_life{30};

    /// What the network needs of the station.
    struct Hooks {
        std::function<std::vector<RadioReport>()> radios;
        std::function<void(const Entry& order, Instant expiry)> transmit; ///< May throw Refusal.
        std::function<void(const std::string& site, const std::string& pcm)> play;
    };

    Network(const Config& config, const DataFolder& folder, Journal& journal, Hooks hooks,
            const Post& post);
    ~Network();

    /// Call this often.
    void tick();

    /// Why there is no link, if there is none.
    std::optional<std::string> link_fault() const { return m_link->fault(); }

    /// That, once it has lasted, or any other reason why entries do not get through.
    std::optional<std::string> fault() const;

    /// Whether the link has been up for long enough to have heard every station that is there.
    bool can_judge_others() const;

    bool has_caught_up() const { return m_priority.has_caught_up(); }

    /// Whether the streams have all our entries, or there is no link to wait for.
    bool is_settled() const;

    const NetworkConfig& config() const { return m_config; }
    Turns& turns() { return m_turns; }
    const Roster& roster() const { return m_roster; }
    bool forget(const std::string& station) { return m_roster.forget(station); }

    bool is_granted(const std::string& station) const;
    bool has_site(const std::string& site) const;

    /// Those of other stations that are granted to this one.
    std::vector<Transmitter> transmitters() const;

    /// Asks \p station to carry out \p order, once. Its result comes as an entry.
    void command(const std::string& station, const Entry& order,
                 const std::function<void(Link::Fate)>& on_fate);

    /// Has the channel 16 of \p site played to us for the next few seconds.
    void listen_to(const std::string& site);

    /// Our own channel 16, for any centre that is listening.
    void offer_audio(const std::string& site, const std::string& pcm);

    /// A file of the recording that another station's \p entry lists.
    /// \param on_done gets its bytes, or nothing and the reason
    using OnFile =
        std::function<void(std::optional<std::string> bytes, const std::string& why_not)>;
    void fetch(const Entry& entry, bool samples, OnFile on_done, std::string so_far = {});

private:
    Link::Subscriptions subscriptions(const Post& post);
    void take_live(const Link::Message& message);
    void take_heartbeat(Heartbeat heartbeat);
    void obey(const Link::Message& message);
    void answer(const Link::Message& message);
    void reply(Link& link, const Link::Message& question, std::string data) const;

    const NetworkConfig m_config;
    const std::string m_token;
    const DataFolder m_folder;
    Heartbeat m_heartbeat;
    Journal& m_journal;
    Hooks m_hooks;
    Post m_post;
    Roster m_roster;
    std::string m_remembered;
    std::vector<Entry> m_arrivals;
    std::map<EntryId, Instant> m_obeyed;
    std::map<Lane, std::int64_t> m_last_own;
    std::map<std::string, Instant> m_listened_until; // by site
    Instant m_next_heartbeat;
    Instant m_next_chores;
    Instant m_last_up = Clock::now();
    Instant m_last_down = Clock::now();
    std::optional<Instant> m_twin_heard;

    // Bulk goes over a connection of its own, where it holds up no alert and no order.
    std::shared_ptr<Link> m_link;
    std::shared_ptr<Link> m_bulk;
    Turns m_turns;
    Worker m_files;
    Replicator m_priority;
    Replicator m_routine;
};

} // namespace dsc
