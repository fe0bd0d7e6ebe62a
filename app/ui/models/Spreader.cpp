#include "app/ui/models/Spreader.h"

#include "app/ui/models/BriefText.h"
#include "engine/model/Cloud.h"
#include "engine/model/Spread.h"

#include <algorithm>
#include <cmath>

namespace spectrail::ui {

Spreader::Spreader(Document& document, Notices& notices) : document_(document) {
    connect(&document, &Document::previewEnded, this, [this] { control_.clear(); });
    for (const SettingControl* end : {&from_, &to_}) {
        connect(end, &SettingControl::edited, this, &Spreader::preview);
        connect(end, &SettingControl::refused, &notices, &Notices::showFailure);
    }
}

void Spreader::begin(DocumentControl* control, bool random) {
    const bool takesAll = !random && document_.selection().size() == 1;
    voices_ = control->voicesAmong(takesAll ? everyVoiceOf(document_.preset()) : document_.selection());
    if (voices_.empty())
        return;
    control_ = control;
    random_ = random;
    title_ = (random ? "Randomise " : "Spread ") + control->name();
    if (voices_.size() > 1)
        title_ += (random ? " in " : " over ") + voicesText(voices_.size());
    chooseEnds();
    emit began();
    if (random)
        return drawAgain();
    shares_ = spreadShares(from_.range(), document_.preset(), voices_);
    preview();
}

void Spreader::drawAgain() {
    shares_.resize(voices_.size());
    std::ranges::generate(shares_, [this] { return std::uniform_real_distribution()(generator_); });
    preview();
}

void Spreader::chooseEnds() {
    constexpr double usualReach = 0.125; // of the knob's travel, each way
    from_.imitate(*control_, control_->value());
    const KnobScale scale = from_.scale();
    std::vector<double> values; // without levels that are off, which would stretch the range down to silence
    for (const int voice : voices_)
        if (const double value = control_->read(document_.preset(), voice).value_or(0);
            from_.range().kind != Parameter::Kind::Level || value > levelOffDb)
            values.push_back(value);
    if (values.empty())
        values = {control_->value()};
    auto [low, high] = std::ranges::minmax(values, {}, [&](double value) { return scale.positionOf(value); });
    if (low == high) {
        const double middle = scale.positionOf(low);
        low = scale.valueAt(middle - usualReach, false);
        high = scale.valueAt(middle + usualReach, false);
    }
    from_.imitate(*control_, low);
    to_.imitate(*control_, high);
}

double Spreader::valueAt(double share) const {
    if (from_.range().choices.empty())
        return valueBetween(from_.range(), from_.value(), to_.value(), share);
    return from_.scale().valueAt(std::lerp(from_.position(), to_.position(), share), true); // An end may be a word.
}

void Spreader::preview() {
    if (!control_)
        return;
    document_.preview((random_ ? "Randomise " : "Spread ") + control_->name(), [this](Document::State& state) {
        for (std::size_t place = 0; place < voices_.size(); ++place)
            control_->write(state.preset(), voices_[place], valueAt(shares_[place]));
        if (state.selection().size() == 1)
            state.setSelection(voices_);
    });
}

} // namespace spectrail::ui
