// As much of librtlsdr 0.6 as SoapyRTLSDR calls.

#include "bench.h"

#include <rtl-sdr.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cstring>
#include <vector>

using namespace stand_in;

struct rtlsdr_dev {
    std::atomic<std::uint32_t> centre_hz = 0;
    std::atomic<std::uint32_t> rate_hz = 2'048'000;
    std::atomic<bool> cancelled = false;
    std::atomic<bool> lost = false; // a handle does not come back with its device
    int gain = 0;
};

namespace {

constexpr const char* serial_number = "00000001";

bool is_there()
{
    return !is_set("rtlsdr", "unplugged");
}

} // namespace

uint32_t rtlsdr_get_device_count()
{
    return is_there() ? 1 : 0;
}
const char* rtlsdr_get_device_name(uint32_t /*index*/)
{
    return "Stand-in RTL2832U";
}

int rtlsdr_get_device_usb_strings(uint32_t /*index*/, char* manufact, char* product, char* serial)
{
    for (char* text : {manufact, product, serial})
        std::memcpy(text, serial_number, std::strlen(serial_number) + 1);
    return 0;
}

int rtlsdr_get_index_by_serial(const char* serial)
{
    return is_there() && std::strcmp(serial, serial_number) == 0 ? 0 : -2;
}

int rtlsdr_open(rtlsdr_dev_t** dev, uint32_t /*index*/)
{
    *dev = is_there() ? new rtlsdr_dev : nullptr;
    return *dev != nullptr ? 0 : -1;
}

int rtlsdr_close(rtlsdr_dev_t* dev)
{
    hang_if_told("rtlsdr");
    delete dev;
    return 0;
}

int rtlsdr_set_center_freq(rtlsdr_dev_t* dev, uint32_t freq)
{
    dev->centre_hz = freq;
    return dev->lost ? -1 : 0;
}

int rtlsdr_set_sample_rate(rtlsdr_dev_t* dev, uint32_t rate)
{
    if (rate <= 225'000 || rate > 3'200'000 || (rate > 300'000 && rate <= 900'000))
        return -EINVAL;
    dev->rate_hz = rate;
    return 0;
}

int rtlsdr_get_tuner_gains(rtlsdr_dev_t* /*dev*/, int* gains)
{
    constexpr std::array tenths_db = {0, 144, 297, 496};
    if (gains != nullptr)
        std::ranges::copy(tenths_db, gains);
    return tenths_db.size();
}

int rtlsdr_set_tuner_gain(rtlsdr_dev_t* dev, int gain)
{
    dev->gain = gain;
    return 0;
}

int rtlsdr_read_async(rtlsdr_dev_t* dev, rtlsdr_read_async_cb_t cb, void* ctx, uint32_t /*buf_num*/,
                      uint32_t buf_len)
{
    Antenna antenna("rtlsdr");
    std::vector<std::int8_t> bytes(buf_len);
    while (!dev->cancelled && !dev->lost && is_there()) {
        // A flood is what a computer that has stalled finds when it goes on.
        const int blocks = is_set("rtlsdr", "flooding") ? 500 : 1;
        antenna.wait_for(bytes.size() / 2, dev->rate_hz);
        antenna.receive(bytes, dev->centre_hz, dev->rate_hz);
        for (std::int8_t& byte : bytes)
            byte = static_cast<std::int8_t>(byte ^ 0x80);
        for (int block = 0; block < blocks; ++block)
            cb(reinterpret_cast<unsigned char*>(bytes.data()), buf_len, ctx);
    }
    dev->lost = !is_there();
    dev->cancelled = false;
    return 0;
}

int rtlsdr_cancel_async(rtlsdr_dev_t* dev)
{
    dev->cancelled = true;
    return 0;
}

uint32_t rtlsdr_get_center_freq(rtlsdr_dev_t* dev)
{
    return dev->centre_hz;
}
uint32_t rtlsdr_get_sample_rate(rtlsdr_dev_t* dev)
{
    return dev->rate_hz;
}
int rtlsdr_get_tuner_gain(rtlsdr_dev_t* dev)
{
    return dev->gain;
}
rtlsdr_tuner rtlsdr_get_tuner_type(rtlsdr_dev_t*)
{
    return RTLSDR_TUNER_R820T;
}

// These change nothing that a test can see.
int rtlsdr_get_freq_correction(rtlsdr_dev_t*)
{
    return 0;
}
int rtlsdr_reset_buffer(rtlsdr_dev_t*)
{
    return 0;
}
int rtlsdr_set_agc_mode(rtlsdr_dev_t*, int)
{
    return 0;
}
int rtlsdr_set_bias_tee(rtlsdr_dev_t*, int)
{
    return 0;
}
int rtlsdr_set_direct_sampling(rtlsdr_dev_t*, int)
{
    return 0;
}
int rtlsdr_set_freq_correction(rtlsdr_dev_t*, int)
{
    return 0;
}
int rtlsdr_set_offset_tuning(rtlsdr_dev_t*, int)
{
    return 0;
}
int rtlsdr_set_testmode(rtlsdr_dev_t*, int)
{
    return 0;
}
int rtlsdr_set_tuner_bandwidth(rtlsdr_dev_t*, uint32_t)
{
    return 0;
}
int rtlsdr_set_tuner_gain_mode(rtlsdr_dev_t*, int)
{
    return 0;
}
int rtlsdr_set_tuner_if_gain(rtlsdr_dev_t*, int, int)
{
    return 0;
}
