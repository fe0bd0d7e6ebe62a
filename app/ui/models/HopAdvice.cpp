#include "app/ui/models/HopAdvice.h"

#include "app/ui/models/BriefText.h"
#include "engine/model/ParameterText.h"
#include "engine/model/Resolution.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace spectrail::ui {
namespace {

/// About the shortest that tells the partials of a bass note apart.
constexpr double usualWindowSeconds = 0.17;

bool lacksHopForPurity(const VoiceParameters& voice) {
    return voice.purity > 0 && !voice.hasShortHop();
}

QString hopText(int hop) {
    return toQString(displayText(parameter("hop"), hop));
}

} // namespace

HopAdvice::HopAdvice(Document& document, Reverb& reverb) : document_(document), reverb_(reverb) {
    connect(&document, &Document::changed, this, &HopAdvice::consider);
}

QString HopAdvice::text() const {
    if (!hopOffer_ && !windowOffer_)
        return {};
    const int rate = document_.rateOfSizes();
    const auto wait = [&](const VoiceParameters& voice) {
        return toQString(displayText(parameter("tail-delay"), framesToMs(voice.hopSamples(), rate)));
    };
    if (hopOffer_ && lacksHopForPurity(seen_) && !windowOffer_)
        return "Purity does nothing while the hop is half the size. With hop " + hopText(hopOffer_->hop) +
               " it works, and the tail takes " + costOf(*hopOffer_) + " of a core.";
    QString text = "At size " + toQString(formatCount(seen_.size)) + " the tail waits " + wait(seen_) + " and takes " +
                   costOf(seen_) + " of a core.";
    if (hopOffer_)
        text += " With hop " + hopText(hopOffer_->hop) + " it waits " + wait(*hopOffer_) + " and takes " +
                costOf(*hopOffer_) + ".";
    if (windowOffer_)
        text += " With a short window it stays in tune, answers in " +
                briefMs(resolutionOf(*windowOffer_, rate).answerMs) + " instead of " +
                briefMs(resolutionOf(seen_, rate).answerMs) + ", and takes " + costOf(*windowOffer_) + ".";
    return text;
}

QString HopAdvice::action() const {
    return hopOffer_ ? "Use hop " + hopText(hopOffer_->hop) : QString();
}

QString HopAdvice::windowAction() const {
    return windowOffer_ ? "Use window " + toQString(formatCount(windowOffer_->window)) : QString();
}

void HopAdvice::accept() {
    take("Hop", hopOffer_);
}

void HopAdvice::acceptWindow() {
    take("Window", windowOffer_);
}

void HopAdvice::decline() {
    hopOffer_.reset();
    windowOffer_.reset();
    emit changed();
}

void HopAdvice::consider() {
    const Voice& voice = document_.voice();
    const Voice before = std::exchange(seen_, voice);
    if (voice.id == before.id && voice.size == before.size && voice.hop == before.hop &&
        voice.window == before.window && lacksHopForPurity(voice) == lacksHopForPurity(before))
        return;
    const bool offering = hopOffer_ || windowOffer_;
    const bool resized = voice.id == before.id && (voice.size > before.size || (offering && voice.size != before.size));
    hopOffer_.reset();
    windowOffer_.reset();
    const bool large = resized && voice.size > VoiceParameters{}.size;
    if (large || lacksHopForPurity(voice)) {
        if (!model_)
            model_ = reverb_.measureLoad(document_.sampleRate());
        const int playable = model_->playableHop(voice.size, voicesAlike(), document_.rateOfSizes());
        hopOffer_ = lacksHopForPurity(voice) ? hopForPurity(playable) : betterHop(playable);
        windowOffer_ = large ? shortWindow(playable) : std::nullopt;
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

void HopAdvice::take(const QString& name, const Offer& offer) {
    if (offer)
        document_.edit(name, [hop = offer->hop, window = offer->window](Document::State& state) {
            state.voice().hop = hop;
            state.voice().window = window;
        });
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
