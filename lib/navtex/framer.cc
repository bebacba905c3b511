#include "framer.h"

#include "identities.h"
#include "patterns.h"

#include <cctype>
#include <utility>

namespace dsc::navtex {
namespace {

// A whole heading has 31 nats. One is believed on little where it is due, just after phasing.
constexpr float heading_nats = 14;
constexpr float due_heading_nats = 4;
constexpr std::size_t due_within_words = 20;

// In the middle of a text, all four of NNNN must be there.
constexpr float closing_nats = 11.5F;

// A pause is filled with phasing too, but the standard has 36 pairs between two messages.
constexpr std::size_t phasing_between_messages = 28;
constexpr std::size_t alphas_at_end = 3;

// So many words of phasing are kept, since a damaged heading may have been taken for them.
constexpr std::size_t phasing_kept = 8;

// A slot of ten minutes holds fewer.
constexpr std::size_t longest_message = 4400;

/// Whether a heading may begin there. It saves matching all of one at every word.
bool may_be_zczc(std::span<const Reading> words)
{
    return match(words, std::span(heading).first(4)).nats > 0;
}

} // namespace

std::vector<Draft> Framer::add(std::span<const Reading> words)
{
    m_open.words.insert(m_open.words.end(), words.begin(), words.end());
    return words.empty() ? std::vector<Draft>() : cut(false);
}

std::vector<Draft> Framer::finish()
{
    std::vector<Draft> drafts = cut(true);
    close(m_open.words.size(), Ending::lost, drafts);
    *this = {};
    return drafts;
}

Draft Framer::so_far() const
{
    Draft draft = m_open;
    draft.ending = Ending::not_yet;
    return draft;
}

std::vector<Draft> Framer::cut(bool is_last)
{
    std::vector<Draft> drafts;
    while (cut_once(is_last, drafts)) {
    }
    return drafts;
}

/// Acts on the first boundary in what is open. \returns whether there was one
bool Framer::cut_once(bool is_last, std::vector<Draft>& drafts)
{
    const std::span<const Reading> words = m_open.words;
    const std::vector<Glyph> glyphs = transcribe(words, m_open.heading_words != 0);
    const auto is_at_hand = [&](std::size_t end) { return is_last || end <= words.size(); };
    const auto drop = [&](std::size_t count) {
        m_open.words.erase(m_open.words.begin(),
                           m_open.words.begin() + static_cast<std::ptrdiff_t>(count));
    };
    const auto begin_with = [&](const Found& found) {
        close(found.first, Ending::lost, drafts);
        m_open.heading_words = found.match.length;
        m_expects_heading = false;
        return true;
    };

    if (m_open.heading_words == 0) {
        if (const auto call = selective_call_in(words)) {
            if (!is_at_hand(call->end + heading.size()))
                return false;
            drop(call->end);
            m_open.to = call->number;
            m_open.follows = rq;
            return m_expects_heading = true;
        }
        // Phasing that no text has come before is let go.
        std::size_t idle_end = 0;
        for (std::size_t i = 0; i < glyphs.size() && std::isalnum(glyphs[i].printed) == 0; ++i)
            idle_end = glyphs[i].idle != 0 ? i + 1 : idle_end;
        m_expects_heading |= idle_end != 0;
        if (idle_end >= alphas_at_end && glyphs[idle_end - 1].doubt < 0.1F)
            m_open.follows = glyphs[idle_end - 1].idle;
        if (idle_end > phasing_kept) {
            drop(idle_end - phasing_kept);
            return true;
        }
        if (m_expects_heading && !is_at_hand(due_within_words + heading.size()))
            return false;
        if (const Found due =
                best_match(words, heading, 0, m_expects_heading ? due_within_words : 0);
            due.match.nats > due_heading_nats)
            return begin_with(due);
    }

    std::size_t run = 0; // of one idle word, up to here
    for (std::size_t i = m_open.heading_words; i < words.size(); ++i) {
        if (may_be_zczc(words.subspan(i)) && is_at_hand(i + heading.size() + 2) &&
            match(words.subspan(i), heading).nats > heading_nats)
            return begin_with(best_match(words, heading, i, i + 3));
        if (glyphs[i].chance_of_letters > 0.5F && is_at_hand(i + nnnn.size() + 2) &&
            match(words.subspan(i), nnnn).nats > closing_nats &&
            match(words.subspan(i + 1), nnnn).nats <= closing_nats) {
            m_open.closing_words = nnnn.size();
            close(std::min(i + nnnn.size(), words.size()), Ending::closed, drafts);
            return m_expects_heading = true;
        }
        run = glyphs[i].idle == 0                                ? 0
              : run != 0 && glyphs[i].idle == glyphs[i - 1].idle ? run + 1
                                                                 : 1;
        if (run >= (glyphs[i].idle == rq ? phasing_between_messages : alphas_at_end) &&
            i + 1 > run) {
            close(i + 1 - run, Ending::idle, drafts);
            return true;
        }
    }
    if (words.size() < longest_message)
        return false;
    close(longest_message, Ending::lost, drafts);
    return true;
}

/// Hands over the words up to \p end as a message, and opens the next with the rest.
void Framer::close(std::size_t end, Ending ending, std::vector<Draft>& drafts)
{
    Draft draft = std::exchange(m_open, {});
    m_open.words.assign(draft.words.begin() + static_cast<std::ptrdiff_t>(end), draft.words.end());
    m_open.to = ending == Ending::idle ? std::nullopt : draft.to;
    draft.words.resize(end);
    draft.ending = ending;
    // It would have been seen unless it was damaged, and then only its place gives it away.
    if (draft.closing_words == 0 && draft.heading_words != 0) {
        const std::size_t first = end - std::min(end, last_line.size() + phasing_kept);
        if (const Found found =
                best_match(draft.words, last_line, std::max(first, draft.heading_words), end);
            found.match.nats > (ending == Ending::idle ? due_heading_nats : closing_nats)) {
            draft.words.resize(std::max(found.first + found.match.length, found.first + 3) - 2);
            draft.closing_words = draft.words.size() - found.first;
            draft.ending = Ending::closed;
        }
    }
    if (end != 0)
        drafts.push_back(std::move(draft));
}

} // namespace dsc::navtex
