#pragma once

#include "app/ui/models/AudioSetup.h"
#include "app/ui/models/DecayEditor.h"
#include "app/ui/models/Decks.h"
#include "app/ui/models/Exporter.h"
#include "app/ui/models/HopAdvice.h"
#include "app/ui/models/Presets.h"
#include "app/ui/models/SavedState.h"
#include "app/ui/models/Status.h"
#include "app/ui/models/Voices.h"

#include <QElapsedTimer>

namespace spectrail::ui {

/// Owns the session and every view-model, wires them together, and is QML's one way to them.
/// All of them live on the window's thread, and poll the session on one timer.
class Studio : public QObject {
    Q_OBJECT
    QML_ELEMENT
    QML_SINGLETON
    Q_PROPERTY(spectrail::ui::Notices* notices READ notices CONSTANT)
    Q_PROPERTY(spectrail::ui::Document* document READ document CONSTANT)
    Q_PROPERTY(spectrail::ui::Decks* decks READ decks CONSTANT)
    Q_PROPERTY(spectrail::ui::Voices* voices READ voices CONSTANT)
    Q_PROPERTY(spectrail::ui::Presets* presets READ presets CONSTANT)
    Q_PROPERTY(spectrail::ui::Transport* transport READ transport CONSTANT)
    Q_PROPERTY(spectrail::ui::Takes* takes READ takes CONSTANT)
    Q_PROPERTY(spectrail::ui::Exporter* exporter READ exporter CONSTANT)
    Q_PROPERTY(spectrail::ui::AudioSetup* setup READ setup CONSTANT)
    Q_PROPERTY(spectrail::ui::Status* status READ status CONSTANT)
    Q_PROPERTY(spectrail::ui::HopAdvice* hopAdvice READ hopAdvice CONSTANT)
    Q_PROPERTY(spectrail::ui::Views* views READ views CONSTANT)
    Q_PROPERTY(spectrail::ui::DecayEditor* decay READ decay CONSTANT)
    Q_PROPERTY(QString version READ version CONSTANT)
    Q_PROPERTY(int windowWidth MEMBER windowWidth_ NOTIFY rememberedChanged)
    Q_PROPERTY(int windowHeight MEMBER windowHeight_ NOTIFY rememberedChanged)
    /// The file to open on the next launch.
    Q_PROPERTY(QString lastFile MEMBER lastFile_ NOTIFY rememberedChanged)

public:
    /// Restores the saved state, and opens the audio device.
    Studio();

    Notices* notices() { return &notices_; }
    Document* document() { return &document_; }
    Decks* decks() { return &decks_; }
    Voices* voices() { return &voices_; }
    Presets* presets() { return &presets_; }
    Transport* transport() { return &transport_; }
    Takes* takes() { return &takes_; }
    Exporter* exporter() { return &exporter_; }
    AudioSetup* setup() { return &setup_; }
    Status* status() { return &status_; }
    HopAdvice* hopAdvice() { return &hopAdvice_; }
    Views* views() { return &views_; }
    DecayEditor* decay() { return &decay_; }
    static QString version() { return SPECTRAIL_VERSION; }

    /// A preset file is imported, and anything else becomes the source.
    Q_INVOKABLE void openDropped(const QUrl& url);

signals:
    void rememberedChanged();

private:
    std::vector<SavedState::Setting> settings();
    void tick();

    int windowWidth_ = 1280;
    int windowHeight_ = 800;
    QString lastFile_;
    bool wasLive_ = false;

    Compute compute_{{.live = true}};
    Session session_{compute_, {.scope = true, .persistent = true}};
    Notices notices_;
    Document document_{notices_};
    Decks decks_{document_, session_};
    Voices voices_{document_, session_};
    Presets presets_{document_, notices_};
    Transport transport_{session_.bay(), notices_};
    Takes takes_{document_, session_, notices_};
    Exporter exporter_{document_, transport_, takes_, notices_};
    AudioSetup setup_{session_, notices_};
    Status status_{document_, session_, compute_};
    HopAdvice hopAdvice_{document_, compute_.backend()};
    Views views_{session_};
    DecayEditor decay_{document_, views_};
    SavedState saved_;
    QElapsedTimer clock_;
    QTimer timer_;
};

} // namespace spectrail::ui
