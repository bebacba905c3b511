#pragma once

#include "transcript.h"

#include <dsc/navtex/message.h>

#include <optional>

namespace dsc::navtex {

/// The words of one message, from ZCZC to NNNN as far as it has those.
struct Draft {
    std::vector<Reading> words;
    std::size_t heading_words = 0; ///< With the end of its line.
    std::size_t closing_words = 0; ///< With the end of the line before it.

    /// RQ after phasing, so that nothing of its beginning was missed. Alpha after a sign-off.
    Word follows = 0;

    Ending ending = Ending::lost;
    int copies = 1;
    std::optional<std::string> to = {}; ///< If it is selective.
};

/// Its text, its identity, its time and whether it is verified. Empty if it has too little to be
/// called a message.
std::optional<Message> read(const Draft& draft);

/// Cuts the words of one signal into messages. It finds ZCZC and NNNN by their odds, so they may be
/// damaged, and it also takes phasing and alphas for the end of a message.
class Framer {
public:
    /// \returns the messages that \p words complete
    std::vector<Draft> add(std::span<const Reading> words);

    /// The signal is over. \returns all that is left
    std::vector<Draft> finish();

    /// The message that is still coming in.
    Draft so_far() const;

private:
    std::vector<Draft> cut(bool is_last);
    bool cut_once(bool is_last, std::vector<Draft>& drafts);
    void close(std::size_t end, Ending ending, std::vector<Draft>& drafts);

    Draft m_open;
    bool m_expects_heading = false;
};

} // namespace dsc::navtex
