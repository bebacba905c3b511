#include <dsc/modem/receiver.h>

#include "discriminator_receiver.h"

namespace dsc {

std::unique_ptr<IqReceiver> make_iq_receiver(double rate_hz)
{
    return std::make_unique<DiscriminatorReceiver>(rate_hz);
}

std::unique_ptr<AudioReceiver> make_audio_receiver(double rate_hz)
{
    return std::make_unique<ToneReceiver>(rate_hz);
}

} // namespace dsc
