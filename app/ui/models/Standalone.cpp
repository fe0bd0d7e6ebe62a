#include "app/ui/models/Standalone.h"

#include <QObject>

namespace spectrail::ui {

Standalone::Standalone(const Drivers& drivers, Document& document, Notices& notices)
    : reverb(drivers), transport(reverb.session().bay(), notices), speed(reverb.session().bay().player, notices),
      takes(document, reverb.session(), notices), exporter(document, transport, speed, takes, notices),
      batcher(document, exporter, takes, notices), setup(reverb.session(), drivers.listDevices, notices) {
    QObject::connect(&transport, &Transport::changed, &setup, [this, wasLive = false]() mutable {
        const bool turnsLive = transport.liveInput() && !wasLive;
        wasLive = transport.liveInput();
        if (turnsLive)
            setup.requireInput();
    });
    QObject::connect(takes.list(), &TakeList::renamed, &transport, &Transport::followRename);
    QObject::connect(&setup, &AudioSetup::changed, &transport,
                     [this] { transport.setMonitoring(false); }); // it may be a loudspeaker now
}

bool Standalone::tick() {
    transport.tick();
    takes.tick();
    exporter.tick();
    batcher.tick();
    return transport.playing() || takes.recording() || takes.isSavingLoop() || takes.list()->isPlaying() ||
           batcher.isBusy() || exporter.isBusy();
}

} // namespace spectrail::ui
