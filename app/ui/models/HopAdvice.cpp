#include "app/ui/models/HopAdvice.h"

#include "app/ui/models/BriefText.h"
#include "engine/model/ParameterText.h"
#include "engine/model/Resolution.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace spectrail::ui {
namespace {

/// About the shortest window that resolves the partials of a bass note.
constexpr double usualWindowSeconds = 0.17;

bool lacksHopForPurity(const VoiceParameters& voice) {
    return voice.purity > 0 && !voice.hasShortHop();
}

} // namespace

HopAdvice::HopAdvice(Document& document, Reverb& reverb) : document_(document), reverb_(reverb) {
    connect(&document, &Document::changed, this, &HopAdvice::consider);
}

QString HopAdvice::text() const {
    if (!offer_)
        return {};
    if (lacksHopForPurity(seen_))
        return "Purity does nothing while the hop is half the size.";
    if (offer_->hopSamples() > seen_.hopSamples())
        return "At this size the tail takes " + costOf(seen_) + " of a core.";
    return "At this size the tail answers only after " + answerOf(seen_) + ".";
}

QString HopAdvice::action() const {
    if (!offer_)
        return {};
    if (lacksHopForPurity(seen_))
        return "Shorten the hop";
    return offer_->hopSamples() > seen_.hopSamples() ? "Make it lighter" : "Answer in " + answerOf(*offer_);
}

QString HopAdvice::detail() const {
    return offer_ ? "Sets Hop and Window on the Engine page (H). The tail then takes " + costOf(*offer_) + " of a core."
                  : QString();
}

void HopAdvice::accept() {
    if (offer_)
        document_.edit("Hop and window", [hop = offer_->hop, window = offer_->window](Document::State& state) {
            for (const int index : state.selection())
                if (Voice& voice = state.preset().voices[index]; voice.size == state.voice().size) {
                    voice.hop = hop;
                    voice.window = window;
                }
        });
}

void HopAdvice::decline() {
    offer_.reset();
    emit changed();
}

void HopAdvice::consider() {
    const Voice& voice = document_.voice();
    const Voice before = std::exchange(seen_, voice);
    if (voice.id == before.id && voice.size == before.size && voice.hop == before.hop &&
        voice.window == before.window && lacksHopForPurity(voice) == lacksHopForPurity(before))
        return;
    const bool offering = offer_.has_value();
    const bool resized = voice.id == before.id && (voice.size > before.size || (offering && voice.size != before.size));
    offer_.reset();
    const bool large = resized && voice.size > VoiceParameters{}.size;
    if (large || lacksHopForPurity(voice)) {
        if (!model_)
            model_ = reverb_.measureLoad(document_.sampleRate());
        const int playable = model_->playableHop(voice.size, voicesAlike(), document_.rateOfSizes());
        offer_ = large ? shortWindow(playable) : std::nullopt;
        if (!offer_)
            offer_ = lacksHopForPurity(voice) ? hopForPurity(playable) : betterHop(playable);
    }
    emit changed();
}

HopAdvice::Offer HopAdvice::betterHop(int playable) const {
    VoiceParameters offer = seen_;
    offer.hop = playable;
    const bool quicker = offer.hopSamples() < seen_.hopSamples();
    const bool needed = offer.hopSamples() > seen_.hopSamples() && loadOf(seen_) > usableLoad;
    return quicker || needed ? Offer(offer) : std::nullopt;
}

HopAdvice::Offer HopAdvice::hopForPurity(int playable) const {
    VoiceParameters offer = seen_;
    offer.hop = playable == halfHop ? seen_.size / 4 : std::min(playable, seen_.size / 4);
    return offer.hop >= parameter("hop").min ? Offer(offer) : std::nullopt;
}

HopAdvice::Offer HopAdvice::shortWindow(int playable) const {
    VoiceParameters offer = seen_;
    offer.hop = playable;
    const auto usual = std::bit_ceil(static_cast<unsigned>(usualWindowSeconds * document_.rateOfSizes()));
    offer.window = std::max(static_cast<int>(usual), 4 * offer.hopSamples());
    const bool helps = seen_.windowSamples() == seen_.size && 4 * offer.window <= seen_.size;
    return helps ? Offer(offer) : std::nullopt;
}

QString HopAdvice::answerOf(const VoiceParameters& voice) const {
    return briefMs(resolutionOf(voice, document_.rateOfSizes()).answerMs);
}

int HopAdvice::voicesAlike() const {
    return static_cast<int>(std::ranges::count(document_.preset().voices, seen_.size, &Voice::size));
}

double HopAdvice::loadOf(const VoiceParameters& voice) const {
    const int scale = std::max(1, document_.sampleRate() / document_.rateOfSizes());
    return model_->load(scale * voice.size, scale * voice.hopSamples(), voicesAlike(), document_.sampleRate(),
                        scale * voice.window);
}

QString HopAdvice::costOf(const VoiceParameters& voice) const {
    const double percent = 100 * loadOf(voice);
    return percent < 1 ? "under 1%" : "about " + toQString(formatFixed(percent, 0)) + "%";
}

} // namespace spectrail::ui
