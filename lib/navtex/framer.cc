#include "framer.h"

#include "identities.h"
#include "substance.h"

#include <cctype>
#include <utility>

namespace dsc::navtex {
namespace {

// A word that is sure adds 3.6 nats to a match, and one that is sure to be another takes off this.
constexpr float worst_word_nats = -6;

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

// With less doubt than this in all, a text that follows phasing may be as short as it likes.
constexpr double plain_doubt = 0.1;

// The most that the chance of any error may be, in a message that is verified.
constexpr double most_doubt = 2e-4;

/// One word of a pattern, which is any of `words`.
struct Element {
    std::vector<Word> words;
    bool is_optional = false;
};
using Pattern = std::vector<Element>;

Element letter(char which)
{
    return {{word_of(which)}};
}

Element perhaps(Word word)
{
    return {{word}, true};
}

const Element any_letter{{letter_words.begin(), letter_words.end()}};
const Element any_digit{[] {
    std::vector<Word> words;
    for (const char each : std::string_view("PQWERTYUIO"))
        words.push_back(word_of(each));
    return words;
}()};

// clang-format off
const Pattern heading = {
    letter('Z'), letter('C'), letter('Z'), letter('C'), {{space}}, perhaps(space),
    perhaps(letter_shift), any_letter, any_letter, {{figure_shift}}, perhaps(figure_shift),
    any_digit, any_digit, perhaps(letter_shift), perhaps(space),
    {{carriage_return}}, perhaps(carriage_return), {{line_feed}}};
// clang-format on
const Pattern nnnn(4, letter('N'));
const Pattern last_line = {{{carriage_return}}, {{line_feed}},       perhaps(letter_shift),
                           letter('N'),         letter('N'),         letter('N'),
                           letter('N'),         {{carriage_return}}, {{line_feed}}};

// An optional word must be this clear, or a fade would swallow text.
constexpr float optional_cost_nats = 2;

// To leave out a word that is not optional, as some stations do with the space or the CR.
constexpr float omission_nats = -7;

struct Match {
    float nats = 0;
    std::size_t length = 0;
};

/// How much likelier the start of \p words is as \p pattern than as anything at all.
Match match(std::span<const Reading> words, std::span<const Element> pattern)
{
    // The best score for each number of words that the elements so far may have taken.
    std::vector<float> scores{0};
    for (const Element& element : pattern) {
        scores.push_back(-HUGE_VALF);
        const bool may_be_left_out =
            element.words.size() == 1 &&
            (element.words[0] == space || element.words[0] == carriage_return);
        for (std::size_t taken = scores.size() - 1; taken-- > 0;) {
            const Odds& odds = taken < words.size() ? words[taken].odds : even_odds;
            float chance = 0;
            for (const Word word : element.words)
                chance += odds[index_of(word)] / static_cast<float>(element.words.size());
            const float nats = std::max(std::log(word_count * chance), worst_word_nats) -
                               (element.is_optional ? optional_cost_nats : 0);
            scores[taken + 1] = std::max(scores[taken + 1], scores[taken] + nats);
            if (!element.is_optional)
                scores[taken] += may_be_left_out ? omission_nats : -HUGE_VALF;
        }
    }
    const auto best = std::ranges::max_element(scores);
    return {*best, std::min<std::size_t>(best - scores.begin(), words.size())};
}

struct Found {
    std::size_t first = 0;
    Match match = {-HUGE_VALF};
};

/// The best match that begins from \p first up to \p end.
Found best_match(std::span<const Reading> words, const Pattern& pattern, std::size_t first,
                 std::size_t end)
{
    Found best;
    for (; first < std::min(end, words.size()); ++first)
        if (const Match each = match(words.subspan(first), pattern); each.nats > best.match.nats)
            best = {first, each};
    return best;
}

/// Whether a heading may begin there. It saves matching all of one at every word.
bool may_be_zczc(std::span<const Reading> words)
{
    return match(words, std::span(heading).first(4)).nats > 0;
}

/// B1 to B4, which are the last four characters of a heading.
std::string identity_in(std::span<const Glyph> glyphs, std::span<const Reading> words)
{
    // The shift stands between the letters and the digits, however damaged they all are.
    const Pattern serial(heading.begin() + 9, heading.end());
    const std::size_t shift = best_match(words, serial, 6, 10).first;
    std::string identity;
    for (std::size_t at = shift - 2; identity.size() < 4; ++at) {
        const bool is_letter = identity.size() < 2;
        if (at == shift || (at == shift + 1 && at < glyphs.size() && glyphs[at].printed == 0))
            continue;
        // A wrong identity could hide a message as a repeat, or as a subject that is rejected.
        const char printed =
            at < glyphs.size() && glyphs[at].doubt < 0.1F ? glyphs[at].printed : unread;
        identity +=
            (is_letter ? std::isupper(printed) : std::isdigit(printed)) != 0 ? printed : unread;
    }
    return identity;
}

std::string without(std::string text, std::string_view characters)
{
    text.erase(text.find_last_not_of(characters) + 1);
    return text.erase(0, text.find_first_not_of(characters));
}

} // namespace

std::optional<Message> read(const Draft& draft)
{
    const bool has_heading = draft.heading_words != 0;
    const std::vector<Glyph> all = transcribe(draft.words, has_heading);
    const auto glyphs = std::span(all);
    const auto body =
        glyphs.first(glyphs.size() - draft.closing_words).subspan(draft.heading_words);
    Message message{.text = text_of(body),
                    .ending = draft.ending,
                    .mode = draft.to ? Mode::selective : Mode::collective,
                    .to = draft.to,
                    .copies = draft.copies};
    if (draft.closing_words != 0 && message.text.ends_with('\n'))
        message.text.pop_back();
    else
        message.text.erase(
            message.text.find_last_not_of(draft.ending == Ending::lost ? "\n*" : "\n") + 1);

    bool is_whole =
        draft.follows == rq && (draft.ending == Ending::closed || draft.ending == Ending::idle);
    if (has_heading) {
        message.id = identity_in(glyphs.first(draft.heading_words),
                                 std::span(draft.words).first(draft.heading_words));
        const std::string line = text_of(glyphs.first(draft.heading_words));
        is_whole = draft.ending == Ending::closed && line.starts_with("ZCZC") &&
                   line.ends_with('\n') && without(line.substr(4), " \n") == message.id;
    } else {
        message.text = without(message.text, is_whole ? "\n" : "\n* ");
    }
    if (draft.closing_words != 0)
        is_whole &= without(text_of(glyphs.last(draft.closing_words)), "\n") == "NNNN";

    double doubt = 0;
    for (const Glyph& glyph : glyphs)
        doubt += glyph.printed == unread ? 1 : glyph.doubt;
    message.verified = is_whole && doubt < most_doubt;
    if (message.id.value_or("****") == "****" &&
        !has_substance(message.text, draft.follows, doubt < plain_doubt))
        return std::nullopt;

    const auto first =
        std::find_if(all.begin(), all.end() - 1, [](const Glyph& each) { return each.idle == 0; });
    message.offset_s = std::max(draft.words.at(first - all.begin()).time_s, 0.0);
    message.duration_s = draft.words.back().time_s + word_s - message.offset_s;
    double snr = 0;
    for (const Reading& word : draft.words)
        snr += word.bit_snr / static_cast<double>(draft.words.size());
    message.cn0_dbhz = 10 * std::log10(std::max(snr * baud, 1.0));
    return message;
}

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
