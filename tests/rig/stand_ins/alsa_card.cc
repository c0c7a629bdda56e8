// A 16-bit sound card that runs in real time, as an ALSA plug-in under the real gr-audio.
//
// Its settings are `folder`, `rate`, `channels`, and `ppm` by which its clock is fast. It records
// the file `spoken` in the folder, and then silence. It appends to `played` only what has had its
// time, and to `starts` the moment and the frame at which each run of it began. Like hardware it
// has one user at a time, and it fails once the file `unplugged` exists.
#include <alsa/asoundlib.h>
#include <alsa/pcm_external.h>
#include <sys/file.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <fstream>
#include <memory>
#include <string>

namespace
{

constexpr long tick_ns = 5'000'000;

double now()
{
    const auto time = std::chrono::steady_clock::now().time_since_epoch();
    return std::chrono::duration<double>(time).count();
}

struct Card {
    snd_pcm_ioplug_t io{};
    std::string folder;
    long rate = 48000, channels = 2, ppm = 0;
    int lock = -1;
    std::ifstream spoken;
    std::ofstream played;
    std::string unplayed;
    double started = -1;    // s, or below 0 while it is stopped
    std::uint64_t done = 0; // frames since then

    ~Card()
    {
        close(lock);
        close(io.poll_fd);
    }

    bool plays() const { return io.stream == SND_PCM_STREAM_PLAYBACK; }
    std::size_t frame_bytes() const { return channels * sizeof(std::int16_t); }
    bool is_unplugged() const { return access((folder + "/unplugged").c_str(), F_OK) == 0; }

    // Returns false on an underrun or an overrun.
    bool catch_up()
    {
        if (started < 0)
            return true;
        const std::uint64_t due = (now() - started) * rate * (1 + ppm * 1e-6);
        const std::size_t bytes = (due - done) * frame_bytes();
        done = due;
        if (!plays())
            return done - io.appl_ptr <= io.buffer_size;
        const bool has_enough = bytes <= unplayed.size();
        played << unplayed.substr(0, bytes) << std::flush;
        unplayed.erase(0, bytes);
        return has_enough;
    }
};

Card& card_of(snd_pcm_ioplug_t* io)
{
    return *static_cast<Card*>(io->private_data);
}

int start(snd_pcm_ioplug_t* io)
{
    Card& card = card_of(io);
    card.started = now();
    if (card.plays())
        std::ofstream(card.folder + "/starts", std::ios::app)
            << std::fixed << card.started << ' ' << card.played.tellp() / card.frame_bytes()
            << '\n';
    return 0;
}

int stop(snd_pcm_ioplug_t* io)
{
    Card& card = card_of(io);
    card.catch_up();
    card.started = -1;
    card.done = 0;
    card.unplayed.clear();
    return 0;
}

snd_pcm_sframes_t pointer(snd_pcm_ioplug_t* io)
{
    Card& card = card_of(io);
    if (card.is_unplugged())
        snd_pcm_ioplug_set_state(io, SND_PCM_STATE_DISCONNECTED);
    else if (!card.catch_up())
        return -EPIPE;
    return card.done;
}

snd_pcm_sframes_t transfer(snd_pcm_ioplug_t* io, const snd_pcm_channel_area_t* areas,
                           snd_pcm_uframes_t offset, snd_pcm_uframes_t frames)
{
    Card& card = card_of(io);
    char* first = static_cast<char*>(areas->addr) + offset * card.frame_bytes();
    const std::size_t bytes = frames * card.frame_bytes();
    if (card.plays()) {
        card.unplayed.append(first, bytes);
    } else {
        std::fill_n(first, bytes, 0);
        card.spoken.read(first, bytes);
    }
    return frames;
}

int poll_revents(snd_pcm_ioplug_t* io, pollfd*, unsigned, unsigned short* events)
{
    std::uint64_t ticks;
    *events = read(io->poll_fd, &ticks, sizeof ticks) < 0 ? 0 : POLLIN | POLLOUT;
    return 0;
}

int close_card(snd_pcm_ioplug_t* io)
{
    delete &card_of(io);
    return 0;
}

snd_pcm_ioplug_callback_t make_callbacks()
{
    snd_pcm_ioplug_callback_t callbacks{};
    callbacks.start = start;
    callbacks.stop = callbacks.prepare = stop;
    callbacks.pointer = pointer;
    callbacks.transfer = transfer;
    callbacks.poll_revents = poll_revents;
    callbacks.close = close_card;
    return callbacks;
}

void configure(Card& card, snd_config_t* settings)
{
    snd_config_t* setting;
    const char* folder = "";
    if (snd_config_search(settings, "folder", &setting) == 0)
        snd_config_get_string(setting, &folder);
    card.folder = folder;
    for (auto [name, value] :
         {std::pair{"rate", &card.rate}, {"channels", &card.channels}, {"ppm", &card.ppm}})
        if (snd_config_search(settings, name, &setting) == 0)
            snd_config_get_integer(setting, value);
}

void constrain(Card& card)
{
    const auto limit = [&](int parameter, unsigned least, unsigned most) {
        snd_pcm_ioplug_set_param_minmax(&card.io, parameter, least, most);
    };
    const unsigned access = SND_PCM_ACCESS_RW_INTERLEAVED, format = SND_PCM_FORMAT_S16_LE;
    snd_pcm_ioplug_set_param_list(&card.io, SND_PCM_IOPLUG_HW_ACCESS, 1, &access);
    snd_pcm_ioplug_set_param_list(&card.io, SND_PCM_IOPLUG_HW_FORMAT, 1, &format);
    limit(SND_PCM_IOPLUG_HW_CHANNELS, card.channels, card.channels);
    limit(SND_PCM_IOPLUG_HW_RATE, card.rate, card.rate);
    limit(SND_PCM_IOPLUG_HW_PERIODS, 2, 1024);
    limit(SND_PCM_IOPLUG_HW_PERIOD_BYTES, 64, 1 << 16);
}

} // namespace

#pragma GCC visibility push(default)
extern "C" {

SND_PCM_PLUGIN_DEFINE_FUNC(bench)
{
    static const snd_pcm_ioplug_callback_t callbacks = make_callbacks();
    static_cast<void>(root);
    auto card = std::make_unique<Card>();
    configure(*card, conf);
    card->io.poll_fd = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
    const bool plays = stream == SND_PCM_STREAM_PLAYBACK;
    const std::string path = card->folder + (plays ? "/played" : "/spoken");
    card->lock = open(path.c_str(), O_RDONLY | O_CREAT | O_CLOEXEC, 0644);
    if (card->lock < 0 || card->is_unplugged())
        return -ENODEV;
    if (flock(card->lock, LOCK_EX | LOCK_NB) < 0)
        return -EBUSY;
    if (plays)
        card->played.open(path, std::ios::binary | std::ios::app | std::ios::ate);
    else
        card->spoken.open(path, std::ios::binary);

    const itimerspec ticks{{0, tick_ns}, {0, tick_ns}};
    timerfd_settime(card->io.poll_fd, 0, &ticks, nullptr);
    card->io.version = SND_PCM_IOPLUG_VERSION;
    card->io.name = "A card in real time";
    card->io.flags = SND_PCM_IOPLUG_FLAG_BOUNDARY_WA;
    card->io.poll_events = POLLIN;
    card->io.callback = &callbacks;
    card->io.private_data = card.get();
    if (const int status = snd_pcm_ioplug_create(&card->io, name, stream, mode); status < 0)
        return status;
    constrain(*card);
    *pcmp = card.release()->io.pcm;
    return 0;
}

SND_PCM_PLUGIN_SYMBOL(bench)
}
#pragma GCC visibility pop
