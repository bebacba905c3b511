#include "alarm_board.h"

#include <dsc/protocol/vocabulary.h>

namespace dsc {

void AlarmBoard::show(const Equipment& equipment, Condition condition,
                      const std::optional<std::string>& fault)
{
    const std::pair key(equipment.name, condition);
    if (fault.has_value() == m_standing.contains(key))
        return;
    const std::string cleared = "no longer " + in_words(key_of(condition));
    const Entry entry = m_journal.record(
        equipment.site, equipment.frequency_hz,
        EquipmentEvent{equipment.name, condition, fault.has_value(), fault.value_or(cleared)});
    if (fault)
        m_standing.emplace(key, entry);
    else
        m_standing.erase(key);
}

} // namespace dsc
